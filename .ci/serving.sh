# Sourced by the checks that need a running server. Whatever happens, it is stopped and $scratch removed.
scratch=$(mktemp -d)
server=

# In a run this short, Java's optimising compiler takes more time than it saves.
export JAVA_TOOL_OPTIONS=${JAVA_TOOL_OPTIONS:--XX:TieredStopAtLevel=1}

start_server() {
  PLENUM_LOG_LEVEL=warn "$@" --port 0 --data "$scratch/data" >"$scratch/serve.log" &
  server=$!
  until grep -q 'Ctrl-C' "$scratch/serve.log"; do
    kill -0 "$server"
    sleep 0.5
  done
  url=$(grep -o -m 1 'http://127.0.0.1:[0-9]*' "$scratch/serve.log")
}

stop_server() {
  [ -z "$server" ] || { kill "$server" && wait "$server"; }
  server=
}

trap 'stop_server || true; rm -rf "$scratch"' EXIT
