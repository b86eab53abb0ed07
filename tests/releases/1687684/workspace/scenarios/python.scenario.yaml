version: 1
name: The Python client
timeoutMs: 60000
steps:
  - add: { name: notes, action: pin.note, parameters: { trip: { type: pin.Trip, value: { city: Oslo } } } }
    expect:
      result: { action: pin.note, handler: null, names: [trip], trip: { city: Oslo } }
      log: Notes on Oslo
  - type: { in: notes, into: Note, text: Bring a coat }
    expect: { result: { city: Oslo, note: Bring a coat } }
  - tap: { in: notes, on: open }
    expect:
      - result: [launched, { name: Quito }, { types: [pin.City] }]
      - ownLinks: { card: running }
      - { instance: notes/card, text: Card of Quito }
  - tap: { in: notes, on: close }
    expect: { instance: notes/card, state: removed }
  - tap: { in: notes, on: refused }
    expect: { result: TYPE_MISMATCH }
  - restart: notes
    expect: { log: The notes stop. }
  - tap: { in: notes, on: leave }
    wait: false
    expect: { state: removed }
