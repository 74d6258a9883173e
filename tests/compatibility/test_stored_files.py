"""Files that a release has stored keep opening. The samples are never rewritten; a new format gets a folder.

The certificates that replay reductions have their samples in tests/reductions/chains.
"""

import hashlib
import json
import pkgutil
import shutil
from pathlib import Path

import pytest
from support import slotproof

from slotproof.certificates import Certificate, bounds, check
from slotproof.certificates.lrat import check_lrat
from slotproof.formats import read_instance
from slotproof.problems import InputError
from slotproof.solvers import audit

STORED = Path(__file__).with_name("format-1")
NAMES = sorted(path.name.removesuffix(".cert.json") for path in STORED.glob("*.cert.json"))
FORMULAS = {
    name: digest for digest, name in map(str.split, (STORED / "formulas.sha256").read_text().splitlines())
}


@pytest.mark.parametrize("name", NAMES)
def test_a_stored_certificate_is_accepted_for_the_same_clauses(name):
    built = {}

    def recording(clauses, proof):
        built[name] = hashlib.sha256(json.dumps(list(clauses)).encode()).hexdigest()
        check_lrat(clauses, proof)

    instance = read_instance(STORED / f"{name}.json")
    assert instance.to_json() == json.loads((STORED / f"{name}.json").read_text())
    verdict = check(instance, Certificate.load(STORED / f"{name}.cert.json"), proof_checker=recording)
    assert verdict.valid, verdict.reason
    assert built.get(name) == FORMULAS.get(name)


def test_each_kind_of_evidence_and_each_encoding_has_a_sample():
    evidence = [Certificate.load(STORED / f"{name}.cert.json").evidence or {} for name in NAMES]
    kinds = {module.name.replace("_", "-") for module in pkgutil.iter_modules(bounds.__path__)}
    assert kinds <= {found.get("kind") for found in evidence}
    assert {"slots/1", "layers/1", "three-colors/1", "cover/1", "logic/1"} <= {
        e.get("encoding") for e in evidence
    }


@pytest.mark.parametrize(("ending", "bound"), [("col", 5), ("wcol", 5), ("csv", None), ("graphml", None)])
def test_a_written_instance_reads_back(ending, bound):
    assert read_instance(STORED / f"written.{ending}") == read_instance(STORED / "tss-yes.json").with_bound(
        bound
    )


def test_a_proof_for_an_exported_formula_is_still_audited():
    found = audit(STORED / "slots-unary.json", STORED / "exported.drat", cnf=STORED / "exported.cnf")
    assert found.verdict == "holds"


def test_a_generated_folder_is_checked_and_added_to(tmp_path):
    folder = shutil.copytree(STORED / "generated", tmp_path / "generated")
    assert slotproof("check", *folder.glob("instances/*"), *folder.glob("answers/*")).returncode == 0
    (before,) = json.loads((folder / "manifest.json").read_text())["instances"]
    assert slotproof("generate", "split", "--size", 50, "--answer", "yes", "-o", folder).returncode == 0
    after = json.loads((folder / "manifest.json").read_text())["instances"]
    assert before in after and len(after) == 2


@pytest.mark.parametrize(
    ("name", "read"), [("cuts.json", read_instance), ("cuts.cert.json", Certificate.load)]
)
def test_a_later_format_is_refused_and_not_misread(name, read, tmp_path):
    (tmp_path / name).write_text(json.dumps(json.loads((STORED / name).read_text()) | {"format": 2}))
    with pytest.raises(InputError, match="upgrade"):
        read(tmp_path / name)
