#!/bin/sh
# Asks Paidup whether an org may use an app, and prints "allow" or "deny".
#
#   PAIDUP_URL=http://127.0.0.1:3000 PAIDUP_KEY=... sh access.sh ORG_ID APP_KEY [LAST_ANSWER]
#
# No answer is not a "no". If Paidup doesn't answer in 2 seconds, the org's last answer stands, so an outage neither
# locks out a payer nor lets in a stranger.
set -eu

org_id=$1 app_key=$2 last_answer=${3:-deny}

# The key goes in on standard input, where other users of the machine can't see it.
reply=$(printf 'Authorization: Bearer %s' "$PAIDUP_KEY" |
  curl --silent --show-error --fail --max-time 2 --header @- --get "$PAIDUP_URL/api/access" \
    --data-urlencode "org_id=$org_id" --data-urlencode "app_key=$app_key") || reply=

# With jq, this is `.data.active`.
case $reply in
*'"data":{"active":true'*) echo allow ;;
*'"data":{"active":false'*) echo deny ;;
*) echo "$last_answer" ;;
esac
