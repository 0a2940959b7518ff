"""The interpreter's faults."""

from dataclasses import dataclass, replace

from ...errors import InputError
from ...faults.sticks import NamedFault, Stick
from ...project.project import Settings

__all__ = ["FaultSettings", "NamedFault", "Stick"]


@dataclass(frozen=True)
class FaultSettings(Settings, key="faults"):
    """`faults` are added to those of the survey's files, or take the place of their namesakes.

    `hidden` names those of the files that were deleted or renamed. A fault that Raylith finds along one of
    the `deleted` sticks is not used. Each method returns new settings.
    """

    faults: tuple[NamedFault, ...] = ()
    hidden: tuple[str, ...] = ()
    deleted: tuple[Stick, ...] = ()

    def applied(self, files: tuple[NamedFault, ...]) -> tuple[NamedFault, ...]:
        """The files' faults in their order, then the new ones."""
        kept = {fault.name: fault for fault in files if fault.name not in self.hidden}
        return tuple((kept | {fault.name: fault for fault in self.faults}).values())

    def with_fault(self, fault: NamedFault) -> "FaultSettings":
        faults = {each.name: each for each in (*self.faults, fault)}
        return replace(self, faults=tuple(faults.values()))

    def without(self, name: str, files: tuple[NamedFault, ...]) -> "FaultSettings":
        in_files = any(fault.name == name for fault in files) and name not in self.hidden
        faults = tuple(fault for fault in self.faults if fault.name != name)
        return replace(self, faults=faults, hidden=(*self.hidden, name) if in_files else self.hidden)

    def renamed(self, name: str, new_name: str, files: tuple[NamedFault, ...]) -> "FaultSettings":
        shown, new_name = {fault.name: fault for fault in self.applied(files)}, new_name.strip()
        if new_name == name or name not in shown:
            return self
        if new_name in shown:
            raise InputError(f"there is already a fault called {new_name}")
        return self.without(name, files).with_fault(replace(shown[name], name=new_name))
