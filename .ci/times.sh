# Has the commands that follow note their times, and prints those when the script ends, also after a failure.
TEST_TIMES=$(mktemp -d)
export TEST_TIMES
trap 'node scripts/times.js "$TEST_TIMES" "$SECONDS"; rm -rf "$TEST_TIMES"' EXIT
