# Copy this to .github/workflows/nlpbench.yml, and put your own task, implementation and data in the step "Score".
name: nlpbench

on: pull_request

permissions:
  contents: read
  pull-requests: write

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4

      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip

      - name: Install
        run: pip install -r requirements.txt  # which lists nlpbench, and what your own code needs

      - name: Score
        id: score
        run: nlpbench run tokens --impl my_tokeniser.py:tokenise --out runs/latest

      - name: Check against the baseline
        # It also runs after a failed job, so that the summary says what failed.
        if: ${{ !cancelled() && steps.score.outcome != 'skipped' }}
        run: nlpbench check runs/latest --baseline baseline.toml --markdown summary.md

      - name: Show the summary on the job's page
        if: ${{ !cancelled() && hashFiles('summary.md') != '' }}
        run: cat summary.md >> "$GITHUB_STEP_SUMMARY"

      - name: Post the summary on the pull request
        # A pull request from a fork gets a token that cannot comment.
        if: ${{ !cancelled() && hashFiles('summary.md') != '' && !github.event.pull_request.head.repo.fork }}
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: gh pr comment "$NUMBER" --body-file summary.md --edit-last --create-if-none

      - name: Keep the report
        if: ${{ !cancelled() && steps.score.outcome != 'skipped' }}
        uses: actions/upload-artifact@v4
        with:
          name: nlpbench-report
          path: runs/latest/report.html
