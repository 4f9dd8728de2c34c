#!/bin/sh
# Every command and flag of the first release, with the keys and exit statuses that scripts read.
# It passes with that release, and may never need a change. Run it in an empty folder.
set -eu

# exits STATUS WORDS...: runs distortion, and keeps its output in the file `out`.
exits() {
    wanted=$1
    shift
    status=0
    distortion "$@" >out 2>err || status=$?
    [ "$status" = "$wanted" ] || { echo "distortion $*: status $status"; cat err; exit 1; }
}

# holds EXPRESSION: in Python, about the JSON j of the last command.
holds() {
    python3 -c "import json; j = json.load(open('out')); assert j['format'] == 'distortion-results-1' and ($1), j"
}

for kind in config profile instance; do
    exits 0 init $kind --out $kind.toml
    exits 0 schema $kind
done
exits 2 init config --out config.toml
exits 0 init rule -o rule.py
exits 0 completions bash
exits 0 rules --json
holds "{'name', 'needs', 'summary'} <= set(j['rules'][0])"

cat >two.toml <<'END'
info = ["ord", "app"]
alpha = 3
facilities = [{ name = "x", capacity = 1 }, { name = "y", capacity = 1 }]
agents = [{ count = 2, ranking = "x > y", approves = ["x"] }]
END
exits 0 attack two.toml --against any --objective social --alpha 2 --expect 2 --certificate a.json --concrete 1/100 --json
holds "j['ratio'] == '2' and j['ratio_float'] == 2 and j['certified'] and j['witness']['placements'] and j['concrete']['ratio']"
exits 1 attack - --expect 7 --adversary lp --without replay,sorted-cells --threads 1 --stats <two.toml
exits 2 attack missing.toml
cat >clash.toml <<'END'
info = ["order", "ord"]
facilities = [{ name = "x", capacity = 1 }, { name = "y", capacity = 0 }, { name = "z", capacity = 0 }]
agents = [{ ranking = "x > z > y" }]
END
exits 3 attack clash.toml
exits 0 evaluate instance.toml --certificate e.json --json
holds "{'ratio', 'cost', 'best_cost', 'adversary_does_better', 'adversary', 'any'} <= set(j)"

family="--metric line --info ord+app --alpha 3 --facilities 3"
# shellcheck disable=SC2086
{
    exits 0 search $family --agents 4 --min-capacity 1 --seed 0 --layouts 1 --expect 2 --time-limit 1h --certificate s.json --json
    holds "[j['results'][0][key] for key in ('ratio', 'alpha', 'coverage', 'stopped', 'certified')] == ['2', '3', 'exhaustive', 'finished', True]"
    cp out search.json
    exits 0 search $family --agents 3 --dry-run --json
    holds "j['threads'] > 0 and j['families'][0]['profiles'] == 154 and j['families'][0]['counted'] and j['families'][0]['estimated_seconds'] > 0"
    exits 0 search $family --agents 3 --steps 50 --published '{ source = "a", side = "lower", formula = "1" }' --json
    holds "j['results'][0]['coverage'] == 'sampled' and j['results'][0]['published']['source'] == 'a'"
    exits 0 search --info ord+app --alpha-menu '[2, 3]' --facilities 2 --agents 2 --json
    holds "j['results'][0]['menu'] == ['2', '3']"
    exits 0 search $family --agents 3 --against 'exec:python3 rule.py' --exec-timeout 1m
    for k in 1 2; do
        exits 0 search $family --agents 4 --shard $k/2 --out part-$k --checkpoint-every 1s
    done
    exits 2 merge part-1
    exits 0 merge part-1 part-2 --out whole --json
    holds "j['results'][0]['ratio'] == '2' and j == json.load(open('whole/results.json'))"

    exits 0 prove $family --bound 2 --rule rule.json --certificate p.json --json
    holds "j['proved'] and j['bound'] == '2' and j['theorem'] and j['rule']"
    exits 0 search $family --agents 3 --against table:rule.json --expect 2
    exits 1 prove $family --bound 3/2 --json
    holds "not j['proved'] and j['counterexample']['ratio'] == '2'"
}
exits 0 curve --info dist+app --facilities 2 --agents 2 --from 1 --to inf --certificate c.json --json
holds "j['best']['alpha'] == j['best']['ratio'] == '2' and j['pieces'][1]['ratio'] == 'alpha' and j['breakpoints']"

exits 0 verify a.json e.json s.json p.json c.json whole/certificate-1.json --json
holds "j['valid'] and all(c['valid'] and c['file'] and c['theorem'] for c in j['certificates'])"
sed 's/"bound": *"2"/"bound": "3"/' s.json >false.json
exits 1 verify false.json
exits 2 verify two.toml
exits 0 report search.json c.json --out r.html --out r.svg --out r.tex --out r.csv
exits 0 report search.json c.json --only 1 --format csv
exits 0 reproduce --out certificates --json
holds "all(c['holds'] for c in j['claims']) and {'id', 'published', 'found', 'tight', 'result'} <= set(j['claims'][0]) and j['corrections']"
echo "all as released"
