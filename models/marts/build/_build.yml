models:
  - name: build_info
    description: One row, which says how and when this warehouse was made.
    columns:
      - name: product
        description: Always salmonrun.
      - name: product_version
        description: The version of salmonrun that built the file.
      - name: format_version
        description: The version of the warehouse's layout.
      - name: built_at_utc
        description: When the build ran, in UTC.
      - name: seed
        description: The seed from which every random stream derives.
      - name: code_hash
        description: SHA-256 of the product's code and the versions of its numerical libraries.
      - name: build_hash
        description: SHA-256 of the code, the seed and every input file. Equal hashes mean equal results.

  - name: build_settings
    description: One row per setting, with the value that this build used.
    columns:
      - name: name
        description: The setting, as section.name in salmonrun.toml.
      - name: value
        description: Its value as text; lists and tables are JSON.
      - name: is_default
        description: Whether that is the default.

  - name: build_inputs
    description: One row per file of the input folder that this build looked at.
    columns:
      - name: file
        description: Its path within the folder.
      - name: size_bytes
        description: Its size.
      - name: sha256
        description: SHA-256 of its bytes.
