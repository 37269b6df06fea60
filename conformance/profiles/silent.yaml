# A device that starts and does nothing. It must pass no vector.
format: 1
name: silent
description: A program that only sleeps, on a host whose kernel answers ARP and ping
version: 22
attachment: {kind: tap}
ports: 2
options: [suspect-timer, cost-adjustment, poll-after-loss, restart-catch-up]
timers: {startup: 1, reaction: 0.8, hello: 1.5, update: 5, suspect: 3.5, ping: 1, hold: 2.5}
settings: {maxping: 3}
start: sleep infinity
