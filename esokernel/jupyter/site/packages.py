"""The Python packages that the browser kernel imports, zipped from this environment."""

from collections.abc import Callable, Iterable, Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from ...engine.dialect import Dialect
from ...languages.registry import plugins

# markupsafe, psygnal and rjsmin have compiled parts, but work without them.
_KERNEL_NEEDS = (
    *("esokernel", "jinja2", "markupsafe", "rjsmin", "comm"),
    *("anywidget", "ipywidgets", "psygnal", "traitlets", "typing-extensions"),
)
_COMPILED = (".so", ".pyd")
_UNUSED_SUFFIXES = (*_COMPILED, ".pyc", ".pyi", ".c", ".map")
_UNUSED_FOLDERS = {"tests", "labextension", "nbextension", "notebooks"}

Files = dict[str, Path]  # by path in the zip


class Package(NamedTuple):
    distribution: metadata.Distribution
    files: Files


class Plugin(NamedTuple):
    dialect: Dialect[Any]
    packages: list[Package]  # the plug-in's package, and all that it requires


def portable_plugins(say: Callable[[str], None]) -> list[Plugin]:
    """The installed plug-ins that can run in a browser."""
    for problem in plugins().problems:
        say(f"Warning: {problem}")
    found = []
    for entry in metadata.entry_points(group="esokernel.dialects"):
        if entry.dist is None or not (dialect := _dialect_of(entry)):
            continue
        own = _package(entry.dist, entry.module.partition(".")[0])
        packages = [own, *map(_package, _requirements(entry.dist, {*_KERNEL_NEEDS}))]
        if compiled := [each.distribution.name for each in packages if _is_compiled(each)]:
            say(f"Warning: {dialect.name} is left out, since {compiled[0]} is not pure Python.")
        else:
            say(f"Including the plug-in {dialect.name}")
            found.append(Plugin(dialect, packages))
    return found


def needed_packages(included: Iterable[Plugin]) -> list[Package]:
    """The packages that the kernel and these plug-ins need, without repeats."""
    packages = [_package(metadata.distribution(name)) for name in _KERNEL_NEEDS]
    packages += [package for plugin in included for package in plugin.packages]
    return list({package.distribution.name: package for package in packages}.values())


def zip_packages(packages: Iterable[Package], target: Path) -> None:
    with ZipFile(target, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for distribution, files in packages:
            name = distribution.name.replace("-", "_")
            for inside, path in files.items():
                if path.suffix not in _UNUSED_SUFFIXES:
                    archive.write(path, inside)
            # Plug-ins are found by their entry points, and some packages look up their version.
            info, version = f"{name}-{distribution.version}.dist-info", distribution.version
            archive.writestr(f"{info}/METADATA", f"Name: {name}\nVersion: {version}\n")
            entry_points = distribution.read_text("entry_points.txt") or ""
            archive.writestr(f"{info}/entry_points.txt", entry_points)


def _dialect_of(entry: metadata.EntryPoint) -> Dialect[Any] | None:
    """None for a plug-in that the registry rejected. The registry reports the reason."""
    try:
        loaded = entry.load()
    except (Exception, SystemExit):
        return None
    return next((dialect for dialect in plugins().dialects if dialect is loaded), None)


def _requirements(
    distribution: metadata.Distribution, seen: set[str], extras: Iterable[str] = ()
) -> Iterator[metadata.Distribution]:
    """The installed packages that a distribution requires, directly or indirectly."""
    for wanted in map(Requirement, distribution.requires or []):
        name, marker = canonicalize_name(wanted.name), wanted.marker
        applies = not marker or any(marker.evaluate({"extra": extra}) for extra in ["", *extras])
        if applies and name not in seen:
            seen.add(name)
            if required := next(iter(metadata.distributions(name=name)), None):
                yield required
                yield from _requirements(required, seen, wanted.extras)


def _package(distribution: metadata.Distribution, *known_modules: str) -> Package:
    """Finds the files through the import system, since an editable install does not list them."""
    listed = [file for file in distribution.files or [] if file.suffix in (".py", *_COMPILED)]
    modules = {file.parts[0].partition(".")[0] for file in listed}
    modules |= {distribution.name.lower().replace("-", "_"), *known_modules}
    files = dict(pair for module in sorted(modules) for pair in _files_of(module))
    return Package(distribution, files)


def _files_of(module: str) -> Iterator[tuple[str, Path]]:
    spec = find_spec(module) if module.isidentifier() else None
    if spec and spec.submodule_search_locations:
        for folder in map(Path, spec.submodule_search_locations):
            for path in sorted(folder.rglob("*")):
                inside = path.relative_to(folder)
                if path.is_file() and inside.parts[0] not in _UNUSED_FOLDERS:
                    yield f"{module}/{inside.as_posix()}", path
    elif spec and spec.has_location and spec.origin:
        yield Path(spec.origin).name, Path(spec.origin)


def _is_compiled(package: Package) -> bool:
    return any(name.endswith(_COMPILED) for name in package.files)
