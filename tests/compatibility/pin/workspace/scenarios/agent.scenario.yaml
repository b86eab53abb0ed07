version: 3
name: An agent, its profile and a secret
timeoutMs: 60000
profile:
  agents: { ledger: { visits: 4 } }
  entities: { 'entity:1.1': { agent: ledger, type: pin.Card, data: gold, links: [card] } }
  data: ../ledger/meta
steps:
  - add: { name: 'agent:ledger', handler: ledger, parameters: { password: { value: '${env.PIN_PASSWORD}' } } }
    expect: { result: { visits: 5, card: gold, known: true, files: [ledger.cmx] }, ownLinks: { visits: 5 } }
