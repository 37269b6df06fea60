# Each fault of the router in faulty/, and the vectors that must catch it.

# These take longest to catch, so they start first.
no-end-nodes: end-node-listed
drops-unreachable-origins: flood-ahead-of-path
no-news: [good-news-sent, first-exchange]

protocol-89: hello-sent
short-hello: hello-sent
ttl-64: ttl-one
wrong-broadcast-address: hello-broadcast
hellos-by-unicast: hello-broadcast
hellos-too-rare: hello-periodic
hellos-too-often: hello-periodic
no-hellos-on-second-port: hello-on-each-port
wrong-hello-checksum: hello-checksum
wrong-hello-address: hello-address
reserved-flag-set: hello-flags
mode-flag-clear: hello-flags
checksum-unchecked: [hello-corrupt, envelope-corrupt]
hangs-on-bad-checksum: [hello-corrupt, envelope-corrupt]
drops-long-hellos: hello-text
counts-only-its-own-frames: hello-counter
sends-version-21: [hello-version-22, envelope-header]
own-version-only: hello-versions-accepted
rejects-reserved-flags: hello-reserved-flags-ignored

lists-any-source: adjacency-needs-hearing
deaf-to-hellos: adjacency-from-hello
never-pings: [tentative-tested, suspect-pinged]
suspects-too-soon: suspect-after-silence
one-ping-too-many: [suspect-pinged, tentative-test-count]
one-ping-too-few: [suspect-pinged, tentative-test-count]
suspect-never-recovers: suspect-answers
only-rspf-counts-as-heard: traffic-keeps-adjacency
never-loses: [silent-neighbour-lost, lost-not-routed]
wrap-is-loss: counter-wrap
quality-ignored: [poor-link-suspect, poor-link-cost]
cost-stays-raised: poor-link-cost
tentative-is-good: [tentative-not-advertised, tentative-not-routed]
failed-test-is-announced: tentative-not-advertised
failed-test-drops-route: prior-route-survives
suspect-is-not-routed: suspect-still-used
suspect-is-not-listed: suspect-still-used

end-nodes-expire-with-arp: end-node-outlasts-arp
sends-redirects: no-redirect

updates-by-unicast: update-broadcast
full-bulletin-lists-two: full-bulletin-complete
relay-raises-sequence: relay-keeps-numbers
relay-clears-subsequence: relay-keeps-numbers
relay-adds-itself: relay-keeps-adjacencies
relay-drops-node-groups: relay-keeps-adjacencies
relay-drops-bad-news: bad-news-relayed
relay-raises-costs: relay-keeps-costs
horizon-not-lowered: [horizon-lowered, horizon-ends, horizons-separate]
database-keeps-horizon: [exchange-horizons, answer-horizons, update-horizons]
one-horizon-for-all: horizons-separate
exchanges-only-its-own: first-exchange
first-bulletin-only: several-bulletins
never-relays: flood-newer
no-updates-on-second-port: flood-other-port
relays-every-copy: flood-once
relays-repeated-news: news-flood-once
older-news-wins: [older-good-news, older-bad-news]
ignores-longer-horizon: flood-longer-horizon
no-corrections: [stale-corrected, poll-answered]
ignores-bulletins-about-itself: [poll-about-itself, sequence-restart]
stores-stale-bulletins: poll-not-stored

full-bulletin-merges: full-bulletin-replaces
origin-per-port: one-router-address
sequence-rises-by-two: sequence-increments
no-wrap: sequence-wrap
signed-sequences: [sequence-far-ahead, sequence-past-32767]
news-counted-from-two: news-numbering
news-replaces: news-merged
newer-news-replaces: news-on-missed-bulletin
relays-only-in-updates: good-news-relayed
cost-255-is-a-cost: bad-news-received
bad-news-at-once: bad-news-held
updates-too-rare: update-periodic
updates-too-often: update-periodic

no-last-flag: last-flag-sent
chokes-on-last-flag: last-flag-accepted
envelope-type-2: envelope-header
checksum-on-first-fragment-only: envelope-checksum
one-envelope-id: envelope-ids
id-per-fragment: envelope-ids
ip-fragments: fragments-sent
fragments-counted-from-0: fragments-sent
sync-always-4: fragments-sent
node-count-too-high: fragments-sent
cuts-inside-adjacency: fragments-sent
interleaves-envelopes: fragments-sent
first-fragment-only: [fragments-joined, resume-at-sync]
partial-is-dropped: partial-bulletin
partial-replaces: partial-bulletin
partial-takes-the-number: partial-keeps-number
never-polls: poll-after-loss
joins-across-gap: resume-at-sync
ignores-envelope-id: envelopes-not-mixed
takes-any-version: unknown-version-and-type
takes-any-type: unknown-version-and-type
crashes-on-short-packet: short-packets
crashes-on-overrun: counts-overrun

cheapest-match-wins: longest-match
no-default-route: default-route
whole-octets-only: prefix-lengths
counts-hops: [cheapest-of-equal-prefixes, least-cost]
uses-reverse-costs: cost-per-direction
neighbours-always-direct: [neighbour-by-detour, prior-route-cheaper]
tie-to-higher-address: tie-lower-address
no-maximum-cost: maximum-cost
calculates-only-at-updates: recalculated
routes-on-first-port: routes-on-second-port
no-manual-routes: manual-route
manual-route-wins: manual-route

cost-plus-one: link-cost
cost-200: link-cost
one-cost-for-all-ports: cost-of-each-port
no-node-groups: node-group-listed
group-cost-ignored: node-group-listed
rejects-host-bits: node-group-host-bits
link-horizon-plus-one: horizon-link
one-horizon-setting: [horizon-group, horizon-local, horizon-portable]
