version: 2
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
        names: [ trip ]
        trip: { city: Oslo }
      view:
        - input: Note
        - button: open
        - button: close
        - button: refused
        - button: leave

  - type: { in: notes, into: Note, text: Bring a coat }
    expect:
      result: { city: Oslo, note: Bring a coat }
      links:
        trip: { city: Oslo, note: Bring a coat }
      view:
        - input: Note
        - button: open
        - button: close
        - button: refused
        - button: leave

  - tap: { in: notes, on: open }
    expect:
      - result:
          - launched
          - { name: Quito }
          - reference: ${any}
            types: [ pin.City ]
            data: { name: Quito }
        ownLinks: { card: running }
        view:
          - input: Note
          - button: open
          - button: close
          - button: refused
          - button: leave
      - instance: notes/card
        outcome: launched
        module: card
        result: null
        intents:
          - { action: pin.show, handler: card }
        links:
          city: { name: Quito }
        view:
          - text: Card of Quito

  - tap: { in: notes, on: close }
    expect:
      - result: null
        ownLinks: { card: absent }
        view:
          - input: Note
          - button: open
          - button: close
          - button: refused
          - button: leave
      - { instance: notes/card, state: removed }

  - tap: { in: notes, on: refused }
    expect:
      result: TYPE_MISMATCH
      view:
        - input: Note
        - button: open
        - button: close
        - button: refused
        - button: leave

  - restart: notes
    expect:
      view:
        - input: Note
        - button: open
        - button: close
        - button: refused
        - button: leave

  - tap: { in: notes, on: leave }
    expect: { result: null, state: removed }
