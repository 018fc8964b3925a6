"""Copies the system's GSL for a wheel, so that it loads with glibc 2.34. Usage: older_glibc.py LIBRARY FOLDER

glibc 2.35 gave hypot a new version number, and GSL asks for nothing else that is as new. The copy asks for the
old hypot, which computes the same. Without this, the wheel would not install on RHEL 9.
"""

import struct
import sys
from pathlib import Path
from typing import Any

from elftools.elf import elffile

TOO_NEW = "GLIBC_2.35"
# In an Elf_Vernaux entry, the places of the name's hash and of the name.
HASH_AT, NAME_AT = 0, 8


def users_of(elf: Any, version: int) -> set[str]:
    symbols, versions = elf.get_section_by_name(".dynsym"), elf.get_section_by_name(".gnu.version")
    return {
        symbol.name
        for index, symbol in enumerate(symbols.iter_symbols())
        if versions.get_symbol(index)["ndx"] == version
    }


def main(library: Path, folder: Path) -> None:
    contents = bytearray(library.read_bytes())
    with library.open("rb") as file:
        reader: Any = elffile.ELFFile
        elf = reader(file)
        name = next(tag.soname for tag in elf.get_section_by_name(".dynamic").iter_tags("DT_SONAME"))
        needs = elf.get_section_by_name(".gnu.version_r")
        start = needs["sh_offset"]
        for need, listed in needs.iter_versions():
            versions, place = list(listed), start + need["vn_aux"]
            for version in versions:
                if version.name == TOO_NEW and users_of(elf, version["vna_other"]) <= {"hypot", "hypotf"}:
                    oldest = min(versions, key=lambda other: [int(part) for part in other.name[6:].split(".")])
                    struct.pack_into("=I", contents, place + HASH_AT, oldest["vna_hash"])
                    struct.pack_into("=I", contents, place + NAME_AT, oldest["vna_name"])
                place += version["vna_next"]
            start += need["vn_next"]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(contents)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
