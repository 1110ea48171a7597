"""The LMSs that are registered. Hosted Canvas tenants share an issuer, so a platform is an issuer and a client id."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import select

from app.course.assignments import ONE_LINE
from app.course.counters import digest
from app.course.store import Store
from app.course.tables import platforms
from app.errors import ConflictError, NotFoundError
from app.lti.outbound import OffLimitsError, origin_of


def _web_address(url: str) -> str:
    if not origin_of(url):
        raise ValueError("This must be an http or https address.")
    return url


Name = Annotated[str, Field(min_length=1, max_length=255, pattern=ONE_LINE)]
WebAddress = Annotated[str, Field(max_length=2000), AfterValidator(_web_address)]


class Platform(BaseModel):
    issuer: Name
    client_id: Name
    auth_url: WebAddress
    token_url: WebAddress
    jwks_url: WebAddress
    token_audience: Name | None = None  # where it is not the token URL
    deployments: list[Name] = []  # if the LMS named none when it registered, its first launch supplies one
    other_urls: list[WebAddress] = []  # where else its gradebook may be, such as a school's own Canvas domain
    any_deployment: bool = False  # Canvas makes a new one at each install, all under the one client id

    @property
    def id(self) -> str:
        return digest(self.issuer, self.client_id)[:12]

    def owns(self, url: str) -> bool:
        own = {origin_of(one) for one in (self.issuer, self.auth_url, self.token_url, self.jwks_url, *self.other_urls)}
        return bool(origin_of(url)) and origin_of(url) in own

    def require_own(self, url: str) -> None:
        if not self.owns(url):
            raise OffLimitsError(
                f"The gradebook is at {origin_of(url)}, which is not registered for this LMS. "
                f"If it is right, run: convection-lab lti allow {self.id} --url {origin_of(url)}"
            )


def add_platform(store: Store, platform: Platform) -> None:
    values = {"id": platform.id, "issuer": platform.issuer, "client_id": platform.client_id}
    insert = store.insert(platforms).values(**values, registration=platform.model_dump_json()).on_conflict_do_nothing()
    with store.writing() as connection:
        if connection.execute(insert.returning(platforms.c.id)).first() is None:
            raise ConflictError(f"This issuer and client id are registered already, as {platform.id}.")


def replace_platform(store: Store, platform: Platform) -> None:
    with store.writing() as connection:
        connection.execute(
            platforms.update().where(platforms.c.id == platform.id).values(registration=platform.model_dump_json())
        )


def list_platforms(store: Store, **wanted: str) -> list[Platform]:
    """All of them, or those whose `id`, `issuer` or `client_id` is as given."""
    with store.reading() as connection:
        return [
            Platform.model_validate_json(text)
            for text in connection.scalars(select(platforms.c.registration).filter_by(**wanted))
        ]


def find_platform(store: Store, platform_id: str) -> Platform:
    for platform in list_platforms(store, id=platform_id):
        return platform
    raise NotFoundError("This LMS is not registered with the lab, or no longer is. Tell its administrator.")


def widen_platform(store: Store, platform: Platform, deployments: list[str], urls: list[str]) -> Platform:
    """Add to the registration as it was read. If it has changed since, nothing is added and that one is returned."""
    more = {
        "deployments": sorted({*platform.deployments, *deployments}),
        "other_urls": sorted({*platform.other_urls, *urls}),
    }
    wider = Platform.model_validate(platform.model_dump() | more)
    with store.writing() as connection:
        stored = connection.scalar(
            select(platforms.c.registration).where(platforms.c.id == platform.id).with_for_update()
        )
        if stored and Platform.model_validate_json(stored) == platform:
            connection.execute(
                platforms.update().where(platforms.c.id == platform.id).values(registration=wider.model_dump_json())
            )
    return find_platform(store, platform.id)


def remove_platform(store: Store, platform_id: str) -> None:
    """Its assignments and attempts stay, and are found again if it is registered again."""
    with store.writing() as connection:
        if not connection.execute(platforms.delete().where(platforms.c.id == platform_id)).rowcount:
            raise NotFoundError(f"There is no platform with the id {platform_id}.")
