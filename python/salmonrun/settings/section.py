"""The base of every section of `salmonrun.toml`."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """Each field needs a default and a description: the template and the docs come from them."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
