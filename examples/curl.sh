#!/bin/sh
# Predict rides with nothing but curl.
#
#     examples/curl.sh [URL]
#
# If the server has keys, put yours in SACCULE_API_KEY.
set -eu
server=${1:-http://127.0.0.1:8000}
ride=$(dirname "$0")/synthetic_ride.csv

api() {
    curl --silent --show-error --fail-with-body \
        --header "Authorization: Bearer ${SACCULE_API_KEY:-}" "$@"
}

echo "# Samples as JSON: two made-up seconds of heave. The answer comes in the same call."
api "$server/v1/predictions" --header 'Content-Type: application/json' --data '{
    "motion": {
        "sample_rate_hz": 5,
        "acceleration": {"z": [9.8, 10.0, 10.2, 10.4, 10.5, 10.7, 10.7, 10.8, 10.8, 10.8]}
    }
}'

printf '\n\n# A file, without waiting. The Location header says where to ask.\n'
headers=$(api "$server/v1/predictions" --header 'Prefer: respond-async' \
    --form "file=@$ride" --form 'options={"window_s": 60}' --dump-header - --output /dev/null)
location=$(printf '%s' "$headers" | tr -d '\r' | sed -n 's/^[Ll]ocation: //p')
echo "$location"

printf '\n# Wait up to a minute for it.\n'
api "$server$location" --header 'Prefer: wait=60'

printf '\n\n# Its windows, as a table.\n'
api "$server$location/windows.csv"

printf '\n# Have the server forget it.\n'
api "$server$location" --request DELETE
