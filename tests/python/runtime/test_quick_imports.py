"""What is left out of a library's import, to start sooner, is never missed."""

import subprocess
import sys
import textwrap

from harness import salmonrun, write_folder

EVERY_RULE = {"not_a_whole_number", "missing_value", "out_of_range", "not_allowed", "repeated_key"}


def run_python(script, folder):
    command = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_the_command_applies_every_rule_with_data_docs_and_without(tmp_path):
    folder = write_folder(
        tmp_path / "river",
        genetic_samples="""
            sample_id,population,year,role,age
            A,Elk,2020,spawner,four
            A,Elk,2020,spawner,-4
            B,,2020,spawner,4
            C,Elk,2020,otter,4
        """,
    )
    plain = salmonrun("check", folder)
    assert all(f"[{name}]" in plain.stdout for name in EVERY_RULE), plain.stdout + plain.stderr
    assert salmonrun("check", folder, "--data-docs", tmp_path / "docs").stdout == plain.stdout
    assert (tmp_path / "docs" / "data_docs" / "index.html").exists()


def test_a_users_own_process_keeps_all_of_great_expectations(tmp_path):
    script = """
        from salmonrun.inputs.expectations import new_context
        context = new_context()
        import great_expectations.expectations as kinds
        assert context.data_sources.add_pandas_filesystem("files", base_directory=".").name
        assert kinds.ExpectColumnMeanToBeBetween(column="fish", min_value=1).min_value == 1
        # Each class has its own copy of a field that it inherits.
        low, high = kinds.ExpectColumnMinToBeBetween, kinds.ExpectColumnMaxToBeBetween
        assert low.__fields__["column"].field_info is not high.__fields__["column"].field_info
    """
    run_python(script, tmp_path)


def test_threads_whose_modules_import_each_other_get_them_whole(tmp_path):
    for own, other in ("ab", "ba"):
        text = f"import time\ntime.sleep(0.2)\nimport {other}\ntime.sleep(0.2)\nis_whole = True\n"
        (tmp_path / f"{own}.py").write_text(text)
    script = """
        from concurrent.futures import ThreadPoolExecutor
        from salmonrun.runtime.deferring import import_in_turn
        import_in_turn()
        def use_a():
            import a
            return a.b.is_whole
        def use_b():
            import b
            return b.a.is_whole
        with ThreadPoolExecutor(2) as pool:
            assert all(done.result() for done in [pool.submit(use_a), pool.submit(use_b)])
    """
    run_python(script, tmp_path)
