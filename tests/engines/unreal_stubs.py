"""Prints the part of the `unreal-stub` package that a script uses.

The whole is 25 MB, and some of it is not valid Python, so mypy cannot read it as it is.
"""

import re
import sys
import sysconfig
from pathlib import Path

whole = Path(sysconfig.get_path("purelib"), "unreal", "unreal.py").read_text(encoding="utf-8")
start, *rest = re.split(r"^(?=class |def )", whole, flags=re.MULTILINE)
definitions = {re.findall(r"\w+", text[:200])[1]: text for text in rest}

wanted = set(re.findall(r"\bunreal\.(\w+)", Path(sys.argv[1]).read_text(encoding="utf-8")))
print(start, *re.findall(r"^\w+ = TypeVar\(.*", whole, flags=re.MULTILINE), sep="\n")
while wanted:
    # Any name in a first line may be a base class.
    if text := definitions.pop(wanted.pop(), ""):
        print(text)
        wanted.update(re.findall(r"\w+", text.partition("\n")[0]))
