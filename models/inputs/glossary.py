def model(dbt, session):
    from salmonrun.core.glossary import glossary_rows
    from salmonrun.warehouse.models import typed

    columns = {
        "kind": "varchar",
        "name": "varchar",
        "label": "varchar",
        "meaning": "varchar",
        "preference_rank": "integer",
        **dict.fromkeys(("survey", "assumes", "possible_error", "tested_by"), "varchar"),
    }
    return typed(session, glossary_rows(), columns)
