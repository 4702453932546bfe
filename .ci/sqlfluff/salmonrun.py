"""Stand-ins for sqlfluff, which cannot run the macros that are called by the package's name."""


def portable_ref(name: str) -> str:
    return name


def view_if_possible() -> str:
    return "view"
