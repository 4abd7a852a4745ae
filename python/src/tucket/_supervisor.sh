#!/bin/sh
# Runs a private server for as long as Python lives, and then removes its temporary folder.
# Usage: _supervisor.sh FOLDER, as the leader of a new session.
#
# Python writes the command to FOLDER/command, and then the line "start" to this script's input. The next line stops the
# server. So does the end of the input, which comes however Python dies.

folder=$1
trap 'rm -rf -- "$folder"' EXIT

read -r request && [ "$request" = start ] || exit 0
/bin/sh "$folder/command" </dev/null &

# Now only the server holds the output open, so Python sees when it ends.
exec >/dev/null 2>&1
trap '' TERM
read -r request

# The signal goes to the whole group, because the launcher may still be running a build.
kill -TERM 0
wait
