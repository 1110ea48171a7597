"""Settings, from environment variables named CONVECTION_LAB_*. docs/deployment.md lists them."""

from pathlib import Path
from typing import Annotated

from platformdirs import user_data_path
from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CONVECTION_LAB_", env_ignore_empty=True, hide_input_in_errors=True)

    data_dir: Path = Field(default_factory=lambda: user_data_path("convection-lab", appauthor=False))
    database_url: str | None = Field(None, repr=False)
    public_url: Annotated[str, Field(pattern=r"^https?://[^/?#\s]+/?$")] | None = None
    trusted_proxies: str = "127.0.0.1,::1"
    lti_allow_private: bool = False
    open_calculators: bool = True
    attempts_per_hour: int = Field(3000, ge=1)
    practice_days: float = Field(90, gt=0)

    @property
    def database(self) -> str:
        return self.database_url or f"sqlite:///{str(self._file).replace('%', '%25').replace('?', '%3F')}"

    @property
    def _former_database(self) -> str | None:
        """Unquoted, as the first release had it. With ? or % in the folder's name, that is somewhere else."""
        return None if self.database_url else f"sqlite:///{self._file}"

    @property
    def _file(self) -> Path:
        return self.data_dir.expanduser().resolve() / "lab.sqlite3"
