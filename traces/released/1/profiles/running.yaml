format: 1
name: running
description: The keys that the bundled profiles do not use
running: true
reset: [./reset, $device, $device_name, $address, $callsign, $profile_folder]
jobs: 1
checksum: plain
tests_with: arp
attachment: {kind: serial, device: /dev/ttyUSB0, baud: 19200}
addresses:
  device: 10.73.0.1/22
  second: 10.73.4.1/22
  remote: 10.74.0.0/16
  broadcast: 10.73.3.255
  second_broadcast: 10.73.7.255
  callsign: N0CALL-1
  stations: N0TST
timers: {reaction: 3, hello: 10, update: 20, suspect: 25, connect: 5}
settings: {cost: 5, cost2: 6, mtu: 200}
known_failures: {ttl-one: It sends 64}
skip: {hello-text: It has none}
