format: 1
base: reference
name: reference-21
description: rspfref, the reference router of rspfscope, as version 21
version: 21
