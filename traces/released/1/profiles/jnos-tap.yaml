# The same JNOS, with IP over Ethernet on a tap that it opens itself.
format: 1
base: jnos
name: jnos-tap
attachment: {kind: tap, owner: device}
modes: {datagram: datagram}

# Its tap driver sizes a buffer by the MTU at the first frame, without room for the Ethernet header,
# and drops what does not fit. So the MTU is lowered only after the first hello.
files:
  spool/: ""
  autoexec.nos: |
    ip address $address
    ax25 mycall $callsign
    attach tun tap$port 1500 $port $interface
    ifconfig tap$port encapsulation ethernet
    ifconfig tap$port ipaddress $port_address
    ifconfig tap$port broadcast $broadcast
    route addprivate $port_network tap$port
    route add $group tap1 direct 1
    route add $costed_group tap1 direct $group_cost
    route addprivate $manual_prefix tap1 $manual_via
    rspf interface tap$port $port_cost $horizon_link
    rspf suspecttimer $suspect
    rspf rrhtimer $hello
    rspf timer $update
    rspf maxping $maxping
    pause 1
    ifconfig tap$port mtu $mtu
