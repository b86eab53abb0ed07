version: 2
name: Recorded resume
steps:
  - add:
      name: journey
      action: pin.travel
      parameters:
        to:
          type: pin.City
          value: { name: Riga }
    expect:
      - outcome: launched
        module: journey
        result: { name: Riga }
        view:
          - text: Journey to Riga
      - instance: journey/card
        outcome: launched
        module: card
        result: { name: Riga }
        intents:
          - action: pin.show
            handler: card
            parameters:
              city:
                type: pin.City
                value: { name: Riga }
        view:
          - text: Card of Riga

  - story: stop
    expect:
      - { instance: journey, state: stopped }
      - { instance: journey/card, state: stopped }

  - story: resume
    expect:
      - instance: journey
        result: { name: Riga }
        view:
          - text: Journey to Riga
      - instance: journey/card
        outcome: reused
        module: card
        result: { name: Riga }
        intents:
          - action: pin.show
            handler: card
            parameters:
              city:
                type: pin.City
                value: { name: Riga }
          - action: pin.show
            handler: card
            parameters:
              city:
                type: pin.City
                value: { name: Riga }
        view:
          - text: Card of Riga

  - story: stop
    expect:
      - { instance: journey, state: stopped }
      - { instance: journey/card, state: stopped }
