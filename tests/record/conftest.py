import pytest

from tests.support import SMALL, write_folder


@pytest.fixture
def pilot(run, tmp_path):
    class Pilot:
        folder = tmp_path / "comparison"

        def start(self, files=None):
            write_folder(self.folder, files or {"protocol.yaml": SMALL})
            return self

        def do(self, command, *arguments):
            return run(command, self.folder, *arguments)

        def receive(self, participant, text, *options):
            write_folder(tmp_path, {"results.csv": text})
            return self.do(
                "receive", tmp_path / "results.csv", "--participant", participant, "--format", "json", *options
            ).json

        def rule_on(self, participant, text, *options):
            receipt = self.receive(participant, text, *options)
            return receipt["outcome"], receipt["line"]

        def standing(self, participant):
            return next(
                s for s in self.do("status", "--format", "json").json["participants"] if s["participant"] == participant
            )

        def counting(self, participant):
            return [v["version"] for v in self.standing(participant)["versions"] if v["counts"]]

    return Pilot()
