version: 1
name: Recorded python
steps:
  - add:
      name: notes
      action: pin.note
      parameters:
        trip:
          type: pin.Trip
          value: { city: Oslo }
    expect:
      outcome: launched
      module: notes
      result:
        action: pin.note
        handler: null
        names:
          - trip
        trip: { city: Oslo }
      text:
        - Note
        - open
        - close
        - refused
        - leave

  - type: { in: notes, into: Note, text: Bring a coat }
    expect:
      result: { city: Oslo, note: Bring a coat }
      links:
        trip: { city: Oslo, note: Bring a coat }

  - tap: { in: notes, on: open }
    expect:
      - result:
          - launched
          - { name: Quito }
          - reference: ${any}
            types:
              - pin.City
            data: { name: Quito }
        ownLinks: { card: running }
      - instance: notes/card
        outcome: launched
        module: card
        result: null
        intents:
          - { action: pin.show, handler: card }
        links:
          city: { name: Quito }
        text:
          - Card of Quito

  - tap: { in: notes, on: close }
    expect:
      - result: null
        ownLinks: { card: absent }
      - { instance: notes/card, state: removed }

  - tap: { in: notes, on: refused }
    expect: { result: TYPE_MISMATCH }

  - restart: notes
    expect:
      text:
        - Note
        - open
        - close
        - refused
        - leave

  - tap: { in: notes, on: leave }
    expect: { result: null, state: removed }
