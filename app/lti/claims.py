"""The claims of a launch that the lab uses. The rest are ignored."""

from datetime import UTC, datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from app.course.courses import Role
from app.lti.platforms import Name, WebAddress

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
RESULT_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly"
# Custom parameters that the LMS fills in. One that it does not know, or has no value for, comes back as it went.
VARIABLES = {
    "lms_due_at": "$ResourceLink.submission.endDateTime",
    "lms_course_history": "$Context.id.history",
    "lms_groups": "$Moodle.Person.userGroupIds",
}
_VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2"
_MEMBERSHIP = f"{_VOCABULARY}/membership"
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"
_ADMINISTRATORS = {
    f"{_VOCABULARY}/{role}"
    for role in ("institution/person#Administrator", "system/person#Administrator", "system/person#SysAdmin")
}


class Entity(BaseModel):
    id: Name
    title: str | None = None


class Gradebook(BaseModel):
    scope: list[str] = []
    lineitem: Annotated[str, Field(max_length=2000)] | None = None


class DeepLinkSettings(BaseModel):
    deep_link_return_url: WebAddress
    data: Any = None
    title: Any = None
    accept_multiple: Any = False
    accept_lineitem: Any = True


class Launch(BaseModel):
    sub: Name
    name: str | None = None
    given_name: str | None = None
    family_name: str | None = None
    version: Literal["1.3.0"] = Field(alias=f"{LTI}version")
    message_type: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(alias=f"{LTI}message_type")
    deployment_id: Name = Field(alias=f"{LTI}deployment_id")
    roles: list[str] = Field(alias=f"{LTI}roles")
    context: Entity | None = Field(None, alias=f"{LTI}context")
    resource_link: Entity | None = Field(None, alias=f"{LTI}resource_link")
    # PHP writes an empty object as an empty list.
    custom: dict[str, Any] | list[Any] | None = Field(None, alias=f"{LTI}custom")
    gradebook: Gradebook | None = Field(None, alias="https://purl.imsglobal.org/spec/lti-ags/claim/endpoint")
    deep_linking: DeepLinkSettings | None = Field(None, alias=f"{DEEP_LINKING}deep_linking_settings")
    lis: Any = Field(None, alias=f"{LTI}lis")

    def _has_role(self, *names: str) -> bool:
        """In this course. Canvas also lists institution roles, which a teacher of another course has."""
        return any(role.removeprefix(f"{_MEMBERSHIP}#") in names for role in self.roles)

    @property
    def is_learner(self) -> bool:
        return self._has_role("Learner") and _TEST_USER not in self.roles

    @property
    def staff_role(self) -> Role | None:
        """Canvas's assistants are Instructors as well. Open edX's forum helpers are Learners as well."""
        is_assistant = self._has_role(f"{_MEMBERSHIP}/Instructor#TeachingAssistant")
        if self._has_role("Instructor", "Administrator", "ContentDeveloper"):
            return "assistant" if is_assistant and not self._has_role("Administrator") else "instructor"
        return "assistant" if is_assistant and not self._has_role("Learner") else None

    @property
    def is_teacher(self) -> bool:
        return self.staff_role is not None

    @property
    def may_choose(self) -> bool:
        return self.is_teacher or not _ADMINISTRATORS.isdisjoint(self.roles)

    @property
    def line_item(self) -> str | None:
        """The grade column, if there is one that the lab may write to."""
        gradebook = self.gradebook
        return (
            one_line(gradebook.lineitem, 2000)
            if gradebook and gradebook.lineitem and SCORE_SCOPE in gradebook.scope
            else None
        )

    def variable(self, name: str) -> str | None:
        value = self.custom.get(name) if isinstance(self.custom, dict) else None
        return None if value is None or str(value).startswith("$") else one_line(str(value), 2000)

    def listed(self, name: str) -> list[str] | None:
        value = self.variable(name)
        return None if value is None else value.replace(",", " ").split()[:50]

    @property
    def due_at(self) -> float | None:
        """This student's own, in the LMS."""
        try:
            moment = datetime.fromisoformat(self.variable("lms_due_at") or "")
        except ValueError:
            return None
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() if 2000 <= moment.year <= 2200 else None

    @property
    def registry_id(self) -> str:
        return one_line(str(self.lis.get("person_sourcedid") or "")) if isinstance(self.lis, dict) else ""

    @property
    def title(self) -> str:
        return one_line(self.resource_link.title if self.resource_link else "")

    @property
    def full_name(self) -> str:
        return one_line(self.name or f"{self.given_name or ''} {self.family_name or ''}")


def one_line(text: str | None, longest: int = 120) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text or "").split())[:longest]
