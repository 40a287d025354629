"""The traffic-centre command: arguments in, text out."""

import sys

JUDGES_FAULT = 3


def main(argv: list[str] | None = None) -> int:
    """Nothing is imported before the `try`: a judge would take Python's exit 1 for a verdict."""
    words = sys.argv[1:] if argv is None else argv
    judging = words[:1] == ["check"]
    try:
        from traffic._cli.dispatch import run

        return run(words, JUDGES_FAULT if judging else 1, own_process=argv is None)
    except SystemExit as stop:  # from argparse, whose exit 2 is a verdict too
        if not judging:
            raise
        return JUDGES_FAULT if stop.code else 0
    except Exception as error:
        if not judging:
            raise
        try:  # noqa: SIM105 (contextlib may be what failed to load)
            print(f"judge's fault: {error!a}", file=sys.stderr, flush=True)
        except Exception:
            pass
        return JUDGES_FAULT
