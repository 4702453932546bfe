def model(dbt, session):
    from salmonrun.core.glossary import glossary_rows
    from salmonrun.warehouse.models import typed

    columns = {
        "kind": "varchar",
        "name": "varchar",
        "label": "varchar",
        "meaning": "varchar",
        "preference_rank": "integer",
    }
    return typed(session, glossary_rows(), columns)
