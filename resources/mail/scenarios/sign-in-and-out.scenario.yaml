version: 3
name: Sign in and out
steps:
  - add: { name: inbox, action: mail.open }
    expect:
      - outcome: launched
        module: inbox
        result: null
        view:
          - text: You are signed out.
      - instance: inbox/login
        outcome: launched
        module: login
        intents:
          - { action: mail.login }
        result: null
        view:
          - page: login
        pages:
          login: { address: ann@example.com, demoPassword: null, problem: null }

  - tap:
      in: inbox/login
      page: login
      on: sign-in
      value: { address: ann@example.com, password: not the password }
    expect:
      - result: null
        view:
          - page: login
        pages:
          login:
            address: ann@example.com
            demoPassword: null
            problem: The address or the password is wrong.
      - instance: agent:account
        fails: HANDLER_REJECTED
        intents:
          - action: mail.account.signIn
            parameters:
              address: { value: ann@example.com }
              password: { value: not the password }

  - tap:
      in: inbox/login
      page: login
      on: sign-in
      value: { address: ann@example.com, password: "${env.MAIL_PASSWORD}" }
    expect:
      - { state: removed, result: null }
      - instance: agent:account
        intents:
          - action: mail.account.signIn
            parameters:
              address: { value: ann@example.com }
              password: { value: "${env.MAIL_PASSWORD}" }
        result: { name: Ann Rivera, address: ann@example.com }
        ownLinks:
          messages:
            - id: 3
              folder: inbox
              from: { name: Bo Lindqvist, address: bo@example.com }
              to: ann@example.com
              date: 2025-03-12T09:30Z
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: true
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05Z
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: true
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45Z
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
          user: { name: Ann Rivera, address: ann@example.com }
      - instance: inbox
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 2
            selected: null
            rows:
              - id: 3
                who: Bo Lindqvist
                date: 2025-03-12T09:30Z
                subject: Lunch on Friday?
                preview: The noodle place by the harbor has opened again. Shall we go at noon?
                unread: true
              - id: 2
                who: Dara Okafor
                date: 2025-03-11T16:05Z
                subject: Your talk is accepted
                preview: We liked your proposal. You have 25 minutes on the second day. Please send a tit
                unread: true
              - id: 1
                who: Chen Wei
                date: 2025-03-09T11:45Z
                subject: Notes from the review
                preview: We agreed to ship the search first, and to leave the filters for May.
                unread: false

  - tap: { in: inbox, page: inbox, on: open, value: 3 }
    expect:
      - result: null
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 1
            selected: 3
            rows:
              - id: 3
                who: Bo Lindqvist
                date: 2025-03-12T09:30Z
                subject: Lunch on Friday?
                preview: The noodle place by the harbor has opened again. Shall we go at noon?
                unread: false
              - id: 2
                who: Dara Okafor
                date: 2025-03-11T16:05Z
                subject: Your talk is accepted
                preview: We liked your proposal. You have 25 minutes on the second day. Please send a tit
                unread: true
              - id: 1
                who: Chen Wei
                date: 2025-03-09T11:45Z
                subject: Notes from the review
                preview: We agreed to ship the search first, and to leave the filters for May.
                unread: false
      - instance: agent:account
        intents:
          - action: mail.account.read
            parameters:
              id: { type: mail.MessageId, value: 3 }
        result:
          id: 3
          folder: inbox
          from: { name: Bo Lindqvist, address: bo@example.com }
          to: ann@example.com
          date: 2025-03-12T09:30Z
          subject: Lunch on Friday?
          body: The noodle place by the harbor has opened again. Shall we go at noon?
          unread: false
        ownLinks:
          messages:
            - id: 3
              folder: inbox
              from: { name: Bo Lindqvist, address: bo@example.com }
              to: ann@example.com
              date: 2025-03-12T09:30Z
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: false
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05Z
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: true
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45Z
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
      - instance: inbox/pane
        outcome: launched
        module: reader
        intents:
          - action: mail.show
            parameters:
              message:
                type: mail.Message
                value:
                  id: 3
                  folder: inbox
                  from: { name: Bo Lindqvist, address: bo@example.com }
                  to: ann@example.com
                  date: 2025-03-12T09:30Z
                  subject: Lunch on Friday?
                  body: The noodle place by the harbor has opened again. Shall we go at noon?
                  unread: false
        result: null
        view:
          - heading: Lunch on Friday?
          - field: "From: Bo Lindqvist <bo@example.com>"
          - field: "To: ann@example.com"
          - text: The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Reply
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${any}
        ownLinks: { book: "${any}" }

  - tap: { in: inbox, page: inbox, on: sign-out }
    expect:
      - result: null
        view:
          - text: You are signed out.
      - instance: agent:account
        intents:
          - { action: mail.account.signOut }
        result: null
        ownLinks: { user: null }
      - { instance: inbox/pane, state: removed }
      - instance: inbox/login
        outcome: launched
        module: login
        intents:
          - { action: mail.login }
        result: null
        view:
          - page: login
        pages:
          login: { address: ann@example.com, demoPassword: null, problem: null }

  - tap:
      in: inbox/login
      page: login
      on: sign-in
      value: { address: ann@example.com, password: "${env.MAIL_PASSWORD}" }
    expect:
      - { state: removed, result: null }
      - instance: agent:account
        intents:
          - action: mail.account.signIn
            parameters:
              address: { value: ann@example.com }
              password: { value: "${env.MAIL_PASSWORD}" }
        result: { name: Ann Rivera, address: ann@example.com }
        ownLinks:
          user: { name: Ann Rivera, address: ann@example.com }
      - instance: inbox
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 1
            selected: null
            rows:
              - id: 3
                who: Bo Lindqvist
                date: 2025-03-12T09:30Z
                subject: Lunch on Friday?
                preview: The noodle place by the harbor has opened again. Shall we go at noon?
                unread: false
              - id: 2
                who: Dara Okafor
                date: 2025-03-11T16:05Z
                subject: Your talk is accepted
                preview: We liked your proposal. You have 25 minutes on the second day. Please send a tit
                unread: true
              - id: 1
                who: Chen Wei
                date: 2025-03-09T11:45Z
                subject: Notes from the review
                preview: We agreed to ship the search first, and to leave the filters for May.
                unread: false

  - expect: { sound: true }
