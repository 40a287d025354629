"""Pieces of solutions, and the compilers that they need."""

import shutil
from pathlib import Path

import pytest

from traffic.judge import grade

SOLUTIONS = Path(__file__).with_name("solutions")
COMPILERS = {".c": "gcc", ".cpp": "g++", ".pas": "fpc", ".pp": "fpc", ".java": "javac"}
SIGNATURE = "int LocateCentre(int N, int P[], int S[], int D[])"
DEFINED = "def LocateCentre(N, P, S, D): return 1\n"


def needs(suffix):
    compiler = COMPILERS.get(suffix)
    if compiler and not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed, so {suffix} solutions are not tested")


def java(body):
    return f"public class Other {{ public static void main(String[] words) {{ {body}\n}} }}"


def first_test(path, tests):
    return grade(path, tests=tests).subtasks[0].tests[0]
