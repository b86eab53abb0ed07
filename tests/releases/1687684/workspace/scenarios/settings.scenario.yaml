version: 1
name: The settings take effect
timeoutMs: 60000
steps:
  - title: The default wins, and a parameter may be left out
    add: { name: shown, action: pin.show }
    expect: { module: poster }
  - title: A command runs with its arguments, folder and environment
    add: { name: greeter, action: pin.greet }
    expect: { result: 'Hello, world' }
  - title: A stub answers
    add: { name: canned, action: pin.can }
    expect: { result: { canned: true } }
  - title: A module with nothing to run is stubbed
    add: { name: unbuilt, action: pin.build }
    expect: { outcome: launched, result: null }
  - title: A value that breaks its schema goes through
    add: { name: fares, action: pin.price, parameters: { fare: { type: pin.Fare, value: { cents: -50 } } } }
    expect: { result: { price: -0.5 EUR } }
  - title: An ignored manifest is not indexed
    add: { name: draft, action: pin.draft }
    expect: { fails: NO_MODULES_FOUND }
  - title: A package has the name that it is given
    add: { name: vendor, handler: 'fuchsia-pkg://fuchsia.com/bought#meta/module.json' }
    expect: { outcome: launched }
