version: 2
name: A module in TypeScript
tags: [typed, smoke]
timeoutMs: 60000
rows:
  - { cents: 250, price: 2.5 EUR }
  - { cents: 1200, price: 12 EUR }
steps:
  - include: price.steps.yaml
    with: { amount: '${cents}' }
  - add:
      {
        name: fares,
        action: pin.price,
        parameters: { fare: { type: pin.Fare, value: { cents: '${cents}' } } },
      }
    expect:
      outcome: reused
      result: { price: '${price}', ticket: '${any as ticket}' }
      pattern: '^Ticket: T-\d+$'
      not: { text: undefined }
  - tap: { in: fares, on: Book, nth: 2 }
    expect: { result: return, line: 'Ticket: ${ticket}' }
  - tap: { in: fares, on: Cancel, optional: true }
  - expect:
      instance: fares
      view: [{ field: 'Price: ${price}' }, { field: 'Ticket: T-${any}' }, { button: Book }, { button: Book }]
      answered: true
