import pytest

from tests.support import SMALL, write_folder


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("evalu", ["evaluate"]),
        ("check cc", ["ccqm-k25", "ccm.yaml", "ccq"]),
        ("evaluate cc", ["ccqm-k25", "ccm.yaml", "ccq"]),
        ("lint ccq/", []),
        ("evaluate ccqm-k25 --method bayes", ["bayes-gauss", "bayes-laplace"]),
        ("init new --like pro", ["proficiency-test"]),
        ("rules spi", ["spike"]),
        ("decide ccq waive --rule spi", ["spike"]),
        ("schema prot", ["protocol"]),
    ],
)
def test_what_bash_is_offered(typed, offered, run, tmp_path, monkeypatch):
    monkeypatch.chdir(write_folder(tmp_path, {"ccq/protocol.yaml": SMALL, "ccm.yaml": SMALL, "cc.csv": ""}))
    monkeypatch.setenv("_VALIDATOR_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"validator {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert run().out.split() == offered
