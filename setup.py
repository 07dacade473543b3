"""Ship `datasets/` inside `harness`, so that it never takes the import name of Hugging Face's package."""

from setuptools import find_namespace_packages, setup

setup(
    packages=[
        *find_namespace_packages(include=["harness*", "impls*", "nlpbench"], exclude=["*.__pycache__"]),
        *(f"harness.{name}" for name in find_namespace_packages(include=["datasets*"])),
    ],
    package_dir={"harness.datasets": "datasets"},
)
