version: 3
name: Read and reply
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

  - tap: { in: inbox, page: inbox, on: open, value: 2 }
    expect:
      - result: null
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 1
            selected: 2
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
                unread: false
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
              id: { type: mail.MessageId, value: 2 }
        result:
          id: 2
          folder: inbox
          from: { name: Dara Okafor, address: dara@example.org }
          to: ann@example.com
          date: 2025-03-11T16:05Z
          subject: Your talk is accepted
          body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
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
              unread: true
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05Z
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: false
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
                  id: 2
                  folder: inbox
                  from: { name: Dara Okafor, address: dara@example.org }
                  to: ann@example.com
                  date: 2025-03-11T16:05Z
                  subject: Your talk is accepted
                  body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
                  unread: false
        result: null
        view:
          - heading: Your talk is accepted
          - field: "From: Dara Okafor <dara@example.org>"
          - field: "To: ann@example.com"
          - text: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
          - button: Reply
          - button: Add to contacts
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${any as id}
        ownLinks: { book: "${any}" }

  - tap: { in: inbox, page: inbox, on: open, value: 3 }
    expect:
      - result: null
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 0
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
                unread: false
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
              unread: false
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45Z
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
      - instance: inbox/pane
        outcome: reused
        module: reader
        process: same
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

  - tap: { in: inbox/pane, on: Reply }
    expect:
      - result: null
        view:
          - heading: Lunch on Friday?
          - field: "From: Bo Lindqvist <bo@example.com>"
          - field: "To: ann@example.com"
          - text: The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Reply
      - instance: inbox/pane/reply
        outcome: launched
        module: compose
        intents:
          - action: mail.compose
            parameters:
              draft:
                type: mail.Draft
                value:
                  to: bo@example.com
                  subject: "Re: Lunch on Friday?"
                  body: |-
                    

                    > The noodle place by the harbor has opened again. Shall we go at noon?
        result: null
        view:
          - page: compose
        pages:
          compose:
            draft:
              to: bo@example.com
              subject: "Re: Lunch on Friday?"
              body: |-
                

                > The noodle place by the harbor has opened again. Shall we go at noon?
            contacts:
              - { name: Bo Lindqvist, address: bo@example.com }
              - { name: Chen Wei, address: chen@example.com }
            problem: null
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - tap:
      in: inbox/pane/reply
      page: compose
      on: send
      value: { to: bo@example.com, subject: "Re: Lunch on Friday?", body: Noon is fine. }
    expect:
      - { state: removed, result: null }
      - instance: agent:account
        intents:
          - action: mail.account.send
            parameters:
              draft:
                type: mail.Draft
                value: { to: bo@example.com, subject: "Re: Lunch on Friday?", body: Noon is fine. }
        result: null
        ownLinks:
          messages:
            - id: 4
              folder: sent
              from: { name: Ann Rivera, address: ann@example.com }
              to: bo@example.com
              date: ${any}
              subject: "Re: Lunch on Friday?"
              body: Noon is fine.
              unread: false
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
              unread: false
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45Z
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false

  - tap: { in: inbox, page: inbox, on: folder, value: sent }
    expect:
      result: null
      view:
        - page: inbox
      pages:
        inbox:
          user: Ann Rivera
          folder: sent
          unread: 0
          selected: 3
          rows:
            - id: 4
              who: To bo@example.com
              date: ${any}
              subject: "Re: Lunch on Friday?"
              preview: Noon is fine.
              unread: false

  - tap: { in: inbox, page: inbox, on: open, value: 4 }
    expect:
      - result: null
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: sent
            unread: 0
            selected: 4
            rows:
              - id: 4
                who: To bo@example.com
                date: ${any}
                subject: "Re: Lunch on Friday?"
                preview: Noon is fine.
                unread: false
      - instance: agent:account
        intents:
          - action: mail.account.read
            parameters:
              id: { type: mail.MessageId, value: 4 }
        result:
          id: 4
          folder: sent
          from: { name: Ann Rivera, address: ann@example.com }
          to: bo@example.com
          date: ${any}
          subject: "Re: Lunch on Friday?"
          body: Noon is fine.
          unread: false
      - instance: inbox/pane
        outcome: reused
        module: reader
        process: same
        intents:
          - action: mail.show
            parameters:
              message:
                type: mail.Message
                value:
                  id: 4
                  folder: sent
                  from: { name: Ann Rivera, address: ann@example.com }
                  to: bo@example.com
                  date: ${any}
                  subject: "Re: Lunch on Friday?"
                  body: Noon is fine.
                  unread: false
        result: null
        view:
          - heading: "Re: Lunch on Friday?"
          - field: "From: Ann Rivera <ann@example.com>"
          - field: "To: bo@example.com"
          - text: Noon is fine.

  - expect: { sound: true }
