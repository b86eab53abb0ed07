version: 2
variables: { amount: 100 }
steps:
  - add:
      {
        name: fares,
        action: pin.price,
        parameters: { fare: { type: pin.Fare, value: { cents: '${amount}' } } },
      }
    expect: { module: fares }
