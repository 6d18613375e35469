"""What a user has chosen on the Study page."""

from dataclasses import dataclass

from thqaoa_ui.model.fields import (
    setting,
    text,
    whole,
)


@dataclass(frozen=True)
class StudySettings:
    study: str = setting("figure-3", text)
    study_graphs: int = setting(3, whole(1, 1000))
    # Empty is a folder named after the study. A shared server ignores it.
    study_folder: str = setting("", text)
