format: 1
base: silent
name: bpq
attachment: {kind: tap, carries: bpq, interface: bpq0}
start: router $interface $port_bits $folder
ports: 1
