"""The one door for users' tables: finding, reading, converting and checking them."""
