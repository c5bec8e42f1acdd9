"""Print the lowest version that pyproject.toml allows of each dependency that users install, as pip takes them."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in [*project["dependencies"], *extras["cluster"], *extras["xlsx"]]:
    print(requirement.replace(">=", "=="))
