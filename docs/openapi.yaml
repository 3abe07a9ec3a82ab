openapi: 3.1.0
info:
  title: Annie
  version: '1'
  description: 'Make a token under **API tokens** in the menu with your name, and send it as `Authorization:
    Bearer …`. It acts as you, in one agency, and the trail names it.


    Version 1 only grows: expect new operations, new fields in answers, and new values in their lists
    of choices.'
paths:
  /api/v1/:
    get:
      operationId: get_caller
      description: 'Roles: officer, supervisor, auditor, administrator, affiliate.'
      summary: Say whom this token stands for, with the agency's rules
      tags:
      - You and your tokens
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Caller'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/notifications/:
    get:
      operationId: list_notifications
      description: 'Roles: officer, supervisor, auditor, administrator, affiliate.'
      summary: List what Annie has told you. This marks nothing as read
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - You and your tokens
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NotificationSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/notifications/mark-read/:
    post:
      operationId: mark_notifications_read
      description: 'Roles: officer, supervisor, auditor, administrator, affiliate.'
      summary: Mark all your notifications as read
      tags:
      - You and your tokens
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/tokens/:
    get:
      operationId: list_tokens
      description: 'An administrator gets everyone''s. Tokens are made on a page, and never by another
        token.


        Roles: officer, supervisor, auditor, administrator, affiliate.'
      summary: List your tokens
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - You and your tokens
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/tokens/{token}/revoke/:
    post:
      operationId: revoke_token
      description: 'An administrator may revoke anyone''s.


        Roles: officer, supervisor, auditor, administrator, affiliate.'
      summary: Revoke one of your tokens
      parameters:
      - in: path
        name: token
        schema:
          type: integer
        required: true
      tags:
      - You and your tokens
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/settings/:
    get:
      operationId: get_settings
      description: 'Roles: administrator.'
      summary: Read the agency's settings
      tags:
      - Members and settings
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Settings'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    patch:
      operationId: change_settings
      description: '`require_two_step` and `allow_self_approval` are safeguards, and change only on the
        page.


        Roles: administrator.'
      summary: Change some of the agency's settings
      tags:
      - Members and settings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SettingsChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Settings'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/members/:
    get:
      operationId: list_members
      description: 'Roles: administrator.'
      summary: List the agency's members. They are invited, and given roles, only on a page
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Members and settings
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MembershipSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/members/{member}/remove/:
    post:
      operationId: remove_member
      description: 'The last administrator cannot be removed.


        Roles: administrator.'
      summary: Remove a member, and end their sign-ins and tokens
      parameters:
      - in: path
        name: member
        schema:
          type: integer
        required: true
      tags:
      - Members and settings
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/invitations/:
    get:
      operationId: list_invitations
      description: 'Roles: administrator.'
      summary: List invitations that have not been taken up
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Members and settings
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvitationSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/invitations/{invitation}/withdraw/:
    post:
      operationId: withdraw_invitation
      description: 'Roles: administrator.'
      summary: Withdraw an invitation
      parameters:
      - in: path
        name: invitation
        schema:
          type: integer
        required: true
      tags:
      - Members and settings
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/former-members/:
    get:
      operationId: list_former_members
      description: 'Roles: administrator.'
      summary: List those who have left, and whose names are still known
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Members and settings
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AccountPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/former-members/{former_member}/erase/:
    post:
      operationId: erase_former_member
      description: 'Roles: administrator.'
      summary: Erase a former member's name and address. This cannot be undone
      parameters:
      - in: path
        name: former_member
        schema:
          type: integer
        required: true
      tags:
      - Members and settings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountErasureRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/affiliates/:
    get:
      operationId: list_affiliates
      description: 'Roles: officer, supervisor, auditor.'
      summary: List affiliates
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: name
        schema:
          type: string
          minLength: 1
          maxLength: 150
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: status
        schema:
          enum:
          - active
          - paused
          - retired
          type: string
          minLength: 1
      tags:
      - Affiliates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AffiliateSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: add_affiliate
      description: 'It is active and supports everything, unless you say otherwise.


        Roles: officer, supervisor.'
      summary: Add an affiliate
      tags:
      - Affiliates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewAffiliateRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Affiliate'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/affiliates/{affiliate}/:
    get:
      operationId: get_affiliate
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read an affiliate
      parameters:
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      tags:
      - Affiliates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Affiliate'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    patch:
      operationId: change_affiliate
      description: 'Roles: officer, supervisor.'
      summary: Change, pause or retire an affiliate
      parameters:
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      tags:
      - Affiliates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AffiliateChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Affiliate'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/services/:
    get:
      operationId: list_services
      description: 'Roles: officer, supervisor, auditor.'
      summary: List what the agency counts at each affiliate, besides people
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Affiliates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ServiceSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: add_service
      description: 'Roles: officer, supervisor.'
      summary: Start to count a service
      tags:
      - Affiliates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewServiceRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Service'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/services/{service}/:
    get:
      operationId: get_service
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read a service
      parameters:
      - in: path
        name: service
        schema:
          type: integer
        required: true
      tags:
      - Affiliates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Service'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    patch:
      operationId: change_service
      description: 'Roles: officer, supervisor.'
      summary: Change or retire a service
      parameters:
      - in: path
        name: service
        schema:
          type: integer
        required: true
      tags:
      - Affiliates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ServiceChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Service'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/supports/:
    get:
      operationId: list_supports
      description: 'Roles: officer, supervisor, auditor.'
      summary: List the supports that the agency has made from fields
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Affiliates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SupportSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: add_support
      description: 'It applies at once. An affiliate with no value does not offer it or, for a number,
        has no limit.


        Roles: officer, supervisor.'
      summary: Send cases with a need only where it is offered
      tags:
      - Affiliates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewSupportRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Support'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/supports/{support}/:
    get:
      operationId: get_support
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read a support
      parameters:
      - in: path
        name: support
        schema:
          type: integer
        required: true
      tags:
      - Affiliates
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Support'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    patch:
      operationId: change_support
      description: 'Roles: officer, supervisor.'
      summary: Change or retire a support
      parameters:
      - in: path
        name: support
        schema:
          type: integer
        required: true
      tags:
      - Affiliates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SupportChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Support'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/capacity/:
    get:
      operationId: get_capacity
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read what is approved, spent and left of each service at each affiliate
      parameters:
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
        description: This one, unless given.
      tags:
      - Capacity
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BalanceList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/capacity-approvals/:
    get:
      operationId: list_capacity_approvals
      description: 'Roles: officer, supervisor, auditor.'
      summary: List figures that were asked for. The last one approved binds
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - requested
          - approved
          - rejected
          - replaced
          - withdrawn
          type: string
          minLength: 1
      tags:
      - Capacity
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CapacityApprovalSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: request_capacity
      description: 'One that already binds or already waits is passed over.


        Roles: officer, supervisor.'
      summary: Ask for new figures
      tags:
      - Capacity
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FiguresRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CapacityApprovalSerializerList'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/capacity-approvals/approve/:
    post:
      operationId: approve_capacity
      description: 'Roles: supervisor.'
      summary: Approve figures that someone else asked for
      tags:
      - Capacity
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CapacityDecisionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CapacityApprovalSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/capacity-approvals/reject/:
    post:
      operationId: reject_capacity
      description: 'Roles: supervisor.'
      summary: Reject figures, with a note that says why
      tags:
      - Capacity
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CapacityDecisionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CapacityApprovalSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/capacity-approvals/withdraw/:
    post:
      operationId: withdraw_capacity
      description: 'Roles: officer, supervisor.'
      summary: Withdraw figures that you asked for, before anyone has decided them
      tags:
      - Capacity
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CapacityRequestsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CapacityApprovalSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/forecasts/{fiscal_year}/:
    get:
      operationId: get_forecast
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read the agency's own figure for a year's arrivals
      parameters:
      - in: path
        name: fiscal_year
        schema:
          type: integer
        required: true
      tags:
      - Capacity
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Forecast'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    put:
      operationId: set_forecast
      description: 'Roles: officer, supervisor.'
      summary: Say how many people rounds should plan for in a year
      parameters:
      - in: path
        name: fiscal_year
        schema:
          type: integer
        required: true
      tags:
      - Capacity
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ForecastChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Forecast'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/:
    get:
      operationId: list_cases
      description: 'Roles: officer, supervisor.'
      summary: List cases, without their members
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: allocated_from
        schema:
          type: string
          format: date
      - in: query
        name: allocated_to
        schema:
          type: string
          format: date
      - in: query
        name: arrived_from
        schema:
          type: string
          format: date
      - in: query
        name: arrived_to
        schema:
          type: string
          format: date
      - in: query
        name: assurance_by
        schema:
          type: string
          format: date
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
      - in: query
        name: free
        schema:
          type: boolean
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: name
        schema:
          type: string
          minLength: 1
          maxLength: 254
        description: A member's names in any order, or their phone or email. Annie does not log it, but
          a proxy may.
      - in: query
        name: number
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: outcome_due
        schema:
          type: boolean
        description: Has an outcome that is due and unknown.
      - in: query
        name: status
        schema:
          enum:
          - received
          - placed
          - arrived
          - outcome_recorded
          - closed
          - cancelled
          type: string
          minLength: 1
      - in: query
        name: tied_to
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: travel_from
        schema:
          type: string
          format: date
      - in: query
        name: travel_to
        schema:
          type: string
          format: date
      - in: query
        name: urgent
        schema:
          type: boolean
      - in: query
        name: waiting
        schema:
          type: boolean
        description: Needs a place, and is in no round.
      tags:
      - Cases
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: add_case
      description: 'For many cases, or for cases that have already arrived, import a file.


        Roles: officer, supervisor.'
      summary: Add a case
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewCaseRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/:
    get:
      operationId: get_case
      description: 'The look is logged, as is any other answer that holds a whole case.


        Roles: officer, supervisor.'
      summary: Read a case with its members
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    patch:
      operationId: change_case
      description: 'Roles: officer, supervisor.'
      summary: Change a case's details or members
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CaseChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/timeline/:
    get:
      operationId: get_case_timeline
      description: 'Roles: officer, supervisor.'
      summary: List the trail's entries about a case, with their notes
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Cases
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntrySerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/fits/:
    get:
      operationId: list_case_fits
      description: 'Roles: officer, supervisor.'
      summary: Say what stands against each affiliate, for this case and any that would move with it
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FitList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/notes/:
    post:
      operationId: add_case_note
      description: 'Roles: officer, supervisor.'
      summary: Put a note on a case's timeline
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/transfer/:
    post:
      operationId: transfer_case
      description: 'That is an override, and supervisors are told.


        Roles: officer, supervisor.'
      summary: Transfer a placed case, with any that are cross-referenced and placed beside it
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TransferRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/correct-arrival/:
    post:
      operationId: correct_arrival
      description: 'Roles: officer, supervisor.'
      summary: Correct or take back an arrival
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ArrivalCorrectionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/tie/:
    put:
      operationId: set_tie
      description: 'A tie does not move a placed case.


        Roles: officer, supervisor.'
      summary: Tie a case to an affiliate, or free it
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TieRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/exclusions/:
    post:
      operationId: exclude_affiliate
      description: 'No round, override or transfer can then put it there.


        Roles: officer, supervisor.'
      summary: Keep a case from an affiliate
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewExclusionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/exclusions/{affiliate}/lift/:
    post:
      operationId: lift_exclusion
      description: 'Roles: officer, supervisor.'
      summary: Let a case go to an affiliate again
      parameters:
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/cross-references/:
    post:
      operationId: add_cross_reference
      description: 'Roles: officer, supervisor.'
      summary: Say that two cases must settle together
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewCrossReferenceRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/cross-references/{other}/remove/:
    post:
      operationId: remove_cross_reference
      description: 'Roles: officer, supervisor.'
      summary: Let two cases settle apart
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: path
        name: other
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RemarkRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/outcomes/:
    post:
      operationId: record_outcomes
      description: 'Roles: officer, supervisor.'
      summary: Record whether members of an arrived case were employed
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OutcomesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/answers/:
    post:
      operationId: record_answers
      description: 'Roles: officer, supervisor.'
      summary: Record members' answers to any kind of outcome, for an arrived case
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GivenAnswersRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/scores/:
    put:
      operationId: supply_scores
      description: 'It cannot go to an affiliate that they leave out.


        Roles: officer, supervisor.'
      summary: Give a case scores from outside Annie, in place of the scorer's
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SuppliedScoresRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Case'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/set-travel-date/:
    post:
      operationId: set_travel_date
      description: 'They then spend the capacity of that date''s fiscal year. Each keeps its flight, airport
        or time if that is left out.


        Roles: officer, supervisor.'
      summary: Give placed cases a travel date
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TravelRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/record-arrival/:
    post:
      operationId: record_arrival
      description: 'Roles: officer, supervisor.'
      summary: Record that placed cases have arrived
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ArrivalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/cancel/:
    post:
      operationId: cancel_cases
      description: 'Roles: officer, supervisor.'
      summary: Cancel cases that have not arrived, and free their capacity
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CancellationRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/rebook/:
    post:
      operationId: rebook_cases
      description: 'Each returns to its former affiliate if it still fits there, and otherwise waits for
        a round.


        Roles: officer, supervisor.'
      summary: Bring back cancelled cases
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RebookingRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/close/:
    post:
      operationId: close_cases
      description: 'Roles: officer, supervisor.'
      summary: Close cases that have arrived
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/reopen/:
    post:
      operationId: reopen_cases
      description: 'Roles: officer, supervisor.'
      summary: Reopen closed cases
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseSummaryList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/wishes/:
    get:
      operationId: get_case_wishes
      description: 'Roles: officer, supervisor.'
      summary: Read where a family would like to live, best first
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseWishes'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    put:
      operationId: set_case_wishes
      description: 'A wish is saved even if the case cannot go there, and it does not move a placed case.


        Roles: officer, supervisor.'
      summary: Replace a case's wishes
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Cases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GivenWishesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseWishes'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/outcome-kinds/:
    get:
      operationId: list_outcome_kinds
      description: 'Roles: officer, supervisor, auditor, administrator.'
      summary: List the kinds of outcome, with employment first
      tags:
      - Cases
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OutcomeKindList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/fields/:
    get:
      operationId: list_fields
      description: 'Those who may not read cases get the fields on affiliates only. Lists of cases and
        of affiliates take a filter `own_<key>` for each field: a choice''s key, `true`, `false`, part
        of a text, or `-` for not recorded. A number has `own_<key>.from` and `own_<key>.to`.


        Roles: officer, supervisor, auditor.'
      summary: List the agency's own fields
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Fields
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnFieldSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: add_field
      description: 'Roles: officer, supervisor.'
      summary: Define a field on members, cases or affiliates
      tags:
      - Fields
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewOwnFieldRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnField'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/fields/{field}/:
    get:
      operationId: get_field
      description: 'Roles: officer, supervisor.'
      summary: Read a field
      parameters:
      - in: path
        name: field
        schema:
          type: integer
        required: true
      tags:
      - Fields
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnField'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    patch:
      operationId: change_field
      description: 'Roles: officer, supervisor.'
      summary: Rename, retire or restore a field, or change its choices. Its values are kept
      parameters:
      - in: path
        name: field
        schema:
          type: integer
        required: true
      tags:
      - Fields
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OwnFieldChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnField'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/fields/{field}/move/:
    post:
      operationId: move_field
      description: 'Roles: officer, supervisor.'
      summary: Change a field's place in forms, pages and files
      parameters:
      - in: path
        name: field
        schema:
          type: integer
        required: true
      tags:
      - Fields
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OwnFieldMoveRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/import-kinds/:
    get:
      operationId: list_import_kinds
      description: 'Roles: officer, supervisor.'
      summary: List the kinds of file that can be imported, with their columns
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportKindList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/import-kinds/{kind}/template/:
    get:
      operationId: get_import_template
      description: 'Roles: officer, supervisor.'
      summary: Download a file to fill in
      parameters:
      - in: query
        name: format
        schema:
          enum:
          - csv
          - xlsx
          type: string
          default: csv
          minLength: 1
      - in: path
        name: kind
        schema:
          type: string
        required: true
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: The file.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/import-vocabularies/:
    get:
      operationId: list_import_vocabularies
      description: 'Roles: officer, supervisor.'
      summary: List the kinds of word that Annie asks about, with what a word of each can mean
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VocabularyList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/import-words/:
    get:
      operationId: list_import_words
      description: 'Roles: officer, supervisor.'
      summary: List the words whose meaning the agency has given
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RememberedWordPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: change_import_words
      description: 'Roles: officer, supervisor.'
      summary: Change or forget remembered words. Cases that are already imported stay as they are
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WordMeaningsRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/:
    get:
      operationId: list_imports
      description: 'Roles: officer, supervisor.'
      summary: List imports
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: kind
        schema:
          type: string
          minLength: 1
          maxLength: 40
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - reading
          - unreadable
          - columns
          - questions
          - wrong
          - ready
          - committed
          - discarded
          type: string
          minLength: 1
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportSummaryPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: start_import
      description: 'Nothing is imported yet: confirm its columns, answer any questions, read the preview
        and commit. After each step a large file is `reading` until its `job` has ended.


        Roles: officer, supervisor.'
      summary: Upload a file
      tags:
      - Imports
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewImportRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/:
    get:
      operationId: get_import
      description: 'Roles: officer, supervisor.'
      summary: Read an import, with what was found in its file
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/source/:
    post:
      operationId: choose_import_source
      description: 'Roles: officer, supervisor.'
      summary: Read another of a workbook's sheets, or the text in another encoding
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportSourceRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/columns/:
    post:
      operationId: confirm_import_columns
      description: 'Roles: officer, supervisor.'
      summary: Say what each header holds, and have the file checked
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportColumnsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/fields/:
    post:
      operationId: describe_import_fields
      description: 'Roles: officer, supervisor.'
      summary: Overrule the name or the type that Annie proposed for a new field
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewImportFieldsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/answers/:
    post:
      operationId: answer_import_questions
      description: 'Roles: officer, supervisor.'
      summary: Answer the preview's questions, or overrule its assumptions
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportAnswersRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/words/:
    post:
      operationId: explain_import_words
      description: 'Roles: officer, supervisor.'
      summary: Say what the preview's words mean. The agency's later files are read the same way
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WordMeaningsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/check/:
    post:
      operationId: check_import
      description: 'Roles: officer, supervisor.'
      summary: Check the file again, after the agency's data has changed
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportCheckRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/commit/:
    post:
      operationId: commit_import
      description: 'Read the import once the job is done. It is `committed`, unless the agency''s data
        changed so that the preview was no longer true: then nothing was saved, and it has a new preview.


        Roles: officer, supervisor.'
      summary: Import all of a file that is `ready`, or none of it
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportCommitRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/imports/{import}/discard/:
    post:
      operationId: discard_import
      description: 'Roles: officer, supervisor.'
      summary: Discard an import, and delete its file
      parameters:
      - in: path
        name: import
        schema:
          type: integer
        required: true
      tags:
      - Imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/exports/cases/:
    get:
      operationId: export_cases
      description: 'The export shows on each case''s timeline.


        Roles: officer, supervisor.'
      summary: Export cases with their members, in the layout that they are imported from
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: allocated_from
        schema:
          type: string
          format: date
      - in: query
        name: allocated_to
        schema:
          type: string
          format: date
      - in: query
        name: arrived_from
        schema:
          type: string
          format: date
      - in: query
        name: arrived_to
        schema:
          type: string
          format: date
      - in: query
        name: assurance_by
        schema:
          type: string
          format: date
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
      - in: query
        name: format
        schema:
          enum:
          - csv
          - xlsx
          type: string
          default: csv
          minLength: 1
      - in: query
        name: free
        schema:
          type: boolean
      - in: query
        name: name
        schema:
          type: string
          minLength: 1
          maxLength: 254
        description: A member's names in any order, or their phone or email. Annie does not log it, but
          a proxy may.
      - in: query
        name: number
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: outcome_due
        schema:
          type: boolean
        description: Has an outcome that is due and unknown.
      - in: query
        name: status
        schema:
          enum:
          - received
          - placed
          - arrived
          - outcome_recorded
          - closed
          - cancelled
          type: string
          minLength: 1
      - in: query
        name: tied_to
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: travel_from
        schema:
          type: string
          format: date
      - in: query
        name: travel_to
        schema:
          type: string
          format: date
      - in: query
        name: urgent
        schema:
          type: boolean
      - in: query
        name: waiting
        schema:
          type: boolean
        description: Needs a place, and is in no round.
      tags:
      - Exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: The file.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/exports/affiliates/:
    get:
      operationId: export_affiliates
      description: 'Roles: officer, supervisor, auditor.'
      summary: Export affiliates with their supports
      parameters:
      - in: query
        name: format
        schema:
          enum:
          - csv
          - xlsx
          type: string
          default: csv
          minLength: 1
      tags:
      - Exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: The file.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/exports/capacity/:
    get:
      operationId: export_capacity
      description: 'Roles: officer, supervisor, auditor.'
      summary: Export a year's capacity
      parameters:
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
        description: This one, unless given.
      - in: query
        name: format
        schema:
          enum:
          - csv
          - xlsx
          type: string
          default: csv
          minLength: 1
      tags:
      - Exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: The file.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/export/:
    get:
      operationId: export_round
      description: 'Roles: officer, supervisor, auditor.'
      summary: Export a round's placements. The file names no need, so it can be sent on to affiliates
      parameters:
      - in: query
        name: format
        schema:
          enum:
          - csv
          - xlsx
          type: string
          default: csv
          minLength: 1
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: The file.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/:
    get:
      operationId: list_scorers
      description: 'Roles: officer, supervisor, auditor.'
      summary: List scorers
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - candidate
          - active
          - retired
          type: string
          minLength: 1
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScorerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/train/:
    post:
      operationId: train_scorer
      description: 'The result is the newest scorer: a candidate, unused until it is activated.


        Roles: officer, supervisor.'
      summary: Train a scorer on the agency's outcomes
      tags:
      - Scorers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TrainingRequest'
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/fields/:
    get:
      operationId: list_learnable_fields
      description: 'Roles: officer, supervisor.'
      summary: List the agency's own fields that a scorer can learn from
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LearnableFieldList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/check-drift/:
    post:
      operationId: check_drift
      description: 'Roles: officer, supervisor.'
      summary: Check whether recent cases still resemble those that the active scorer learned from
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/:
    get:
      operationId: get_scorer
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read a scorer
      parameters:
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scorer'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/report/:
    get:
      operationId: get_scorer_report
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read how a scorer did on families that it had not seen
      parameters:
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScorerReport'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/compare/:
    post:
      operationId: compare_scorer
      description: 'Roles: officer, supervisor.'
      summary: Set a scorer against the active one
      parameters:
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/activate/:
    post:
      operationId: activate_scorer
      description: 'An open round keeps its own until it is rescored.


        Roles: supervisor.'
      summary: Have new rounds use this scorer
      parameters:
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActivationRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scorer'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/roll-back/:
    post:
      operationId: roll_back_scorer
      description: 'Roles: supervisor.'
      summary: Return from the active scorer to the one that it replaced
      parameters:
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RollBackRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scorer'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/cases/{case}/:
    get:
      operationId: score_case
      description: 'A case with no member of working age has no scores.


        Roles: officer, supervisor.'
      summary: Score a case at each active affiliate, with a range
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EstimateList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/scorers/{scorer}/cases/{case}/affiliates/{affiliate}/:
    get:
      operationId: explain_score
      description: 'Roles: officer, supervisor.'
      summary: Say why each member of working age scores as they do at an affiliate
      parameters:
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: path
        name: scorer
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExplanationList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/series/:
    get:
      operationId: list_series
      description: 'Roles: officer, supervisor, auditor.'
      summary: List the economic series that scorers learn from. They are added by import
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EconomicSeriesPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/series/{series}/remove/:
    post:
      operationId: remove_series
      description: 'Scorers that learned from it keep their own copy.


        Roles: officer, supervisor.'
      summary: Remove an economic series
      parameters:
      - in: path
        name: series
        schema:
          type: integer
        required: true
      tags:
      - Scorers
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/:
    get:
      operationId: list_rounds
      description: 'Roles: officer, supervisor, auditor.'
      summary: List rounds
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - open
          - submitted
          - approved
          - discarded
          type: string
          minLength: 1
      tags:
      - Rounds
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RoundSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: open_round
      description: 'Roles: officer, supervisor.'
      summary: Open a round with waiting cases. All are unplaced until it is optimised
      tags:
      - Rounds
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewRoundRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/:
    get:
      operationId: get_round
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read a round
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Rounds
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/rules/:
    patch:
      operationId: change_round_rules
      description: 'Roles: officer, supervisor.'
      summary: Change some of a round's rules. That is an override
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Rounds
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RulesChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/cases/:
    post:
      operationId: add_cases_to_round
      description: 'Roles: officer, supervisor.'
      summary: Add waiting cases to an open round
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Rounds
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RoundCasesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/history/:
    get:
      operationId: get_round_history
      description: 'Roles: officer, supervisor, auditor.'
      summary: List the trail's entries about a round
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Rounds
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntrySerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/board/:
    get:
      operationId: get_board
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read where each case stands, and which rules that breaks
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/history/{entry}/board/:
    get:
      operationId: replay_board
      description: 'Scores and capacity are those of the run then in force. Cases are as they are today.


        Roles: officer, supervisor, auditor.'
      summary: Read the board as it stood after the entry of this `number` in the round's history
      parameters:
      - in: path
        name: entry
        schema:
          type: integer
        required: true
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PastBoard'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/cases/{case}/options/:
    get:
      operationId: list_case_options
      description: 'Roles: officer, supervisor, auditor.'
      summary: List a case's score at each affiliate on the board
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OptionList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/optimise/:
    post:
      operationId: optimise_round
      description: 'If anyone changes the board meanwhile, their change stands and the job fails.


        Roles: officer, supervisor.'
      summary: Find the best place for every case that is not locked
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/move/:
    post:
      operationId: move_case
      description: 'A move may break rules, which the answer lists. It cannot go against an exclusion.


        Roles: officer, supervisor.'
      summary: Move a case, with those that are cross-referenced with it
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MoveRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/lock/:
    post:
      operationId: lock_case
      description: 'Roles: officer, supervisor.'
      summary: Lock a case where it is, or unlock it
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LockRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/cases/{case}/remove/:
    post:
      operationId: remove_case_from_round
      description: 'Roles: officer, supervisor.'
      summary: Leave a case, and those cross-referenced with it, for a later round
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/affiliates/{affiliate}/lock/:
    post:
      operationId: lock_affiliate
      description: 'Roles: officer, supervisor.'
      summary: Lock or unlock every case at an affiliate
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AffiliateLockRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/affiliates/{affiliate}/limits/:
    post:
      operationId: set_round_limits
      description: 'Roles: officer, supervisor.'
      summary: Set the most that this round may place at an affiliate. That is an override
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LimitsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/rescore/:
    post:
      operationId: rescore_round
      description: 'Roles: officer, supervisor.'
      summary: Score the round's cases again, with the scorer that is active now
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/restore/:
    post:
      operationId: restore_recommendation
      description: 'Roles: officer, supervisor.'
      summary: Put every case where Annie recommended, and lift all locks
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/undo/:
    post:
      operationId: undo_act
      description: 'Roles: officer, supervisor.'
      summary: Undo your last act, if nobody has built on it
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/redo/:
    post:
      operationId: redo_act
      description: 'Roles: officer, supervisor.'
      summary: Redo what you last undid
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text, new for each act. The same request with the same key is done once.
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/trade-off/:
    get:
      operationId: get_trade_off
      description: 'To choose a share, change the round''s rule `keep_percent` and optimise.


        Roles: officer, supervisor.'
      summary: Read the wishes that each share of the best score would meet, as last worked out
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TradeOff'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: work_out_trade_off
      description: 'Roles: officer, supervisor.'
      summary: Work out the trade-off between wishes and the score, around locks and hand moves
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Board
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/overrides/:
    get:
      operationId: list_overrides
      description: 'Roles: officer, supervisor, auditor.'
      summary: List the ways in which a round departs from Annie's recommendation
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OverrideSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/transfers/:
    get:
      operationId: list_round_transfers
      description: 'Roles: officer, supervisor, auditor.'
      summary: List the transfers of the cases that a round placed, oldest first
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseTransferList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/transfers/:
    get:
      operationId: list_case_transfers
      description: 'Roles: officer, supervisor, auditor.'
      summary: List a case's transfers, oldest first
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Approval
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseTransferList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/overrides/explain/:
    post:
      operationId: explain_overrides
      description: 'Roles: officer, supervisor.'
      summary: Give overrides their reasons. Each needs one before the round is submitted
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OverrideReasonsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OverrideSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/submit/:
    post:
      operationId: submit_round
      description: 'Roles: officer, supervisor.'
      summary: Submit a round for approval
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SeenRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/take-back/:
    post:
      operationId: take_back_round
      description: 'Roles: officer, supervisor.'
      summary: Take back a round that you submitted
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/approve/:
    post:
      operationId: approve_round
      description: 'Its cases are placed and their capacity is spent, all together or not at all.


        Roles: supervisor.'
      summary: Approve a round that someone else submitted
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/return/:
    post:
      operationId: return_round
      description: 'Roles: supervisor.'
      summary: Return a submitted round, and say what should change
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReturnRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/discard/:
    post:
      operationId: discard_round
      description: 'Roles: officer, supervisor.'
      summary: Discard an open round. Its cases wait for another, and its record stays
      parameters:
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Approval
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SeenRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Round'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/rounds/{round}/cases/{case}/reasons/:
    get:
      operationId: get_seat_reasons
      description: 'Roles: officer, supervisor, auditor.'
      summary: Say why a case is where it is on a board. An unplaced seat has `why_unplaced` instead
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      - in: path
        name: round
        schema:
          type: integer
        required: true
      tags:
      - Reasons and objections
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeatReasons'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/family-page/:
    get:
      operationId: get_family_page
      description: 'Roles: officer, supervisor.'
      summary: Read what a placed family is told. It reveals no other family and no exclusion
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Reasons and objections
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/objections/:
    get:
      operationId: list_case_objections
      description: 'Roles: officer, supervisor.'
      summary: List a family's objections, with the answers. The read is logged
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Reasons and objections
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ObjectionSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: record_objection
      description: 'Roles: officer, supervisor.'
      summary: Record that a family objects to its approved place
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Reasons and objections
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewObjectionRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Objection'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/objections/:
    get:
      operationId: list_unanswered_objections
      description: 'Roles: officer, supervisor.'
      summary: List the objections that wait for an answer. Their text is read case by case
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Reasons and objections
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OpenObjectionPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/objections/{objection}/answer/:
    post:
      operationId: answer_objection
      description: 'Roles: officer, supervisor.'
      summary: 'Answer an objection. Upholding it does not move the case: a transfer does'
      parameters:
      - in: path
        name: objection
        schema:
          type: integer
        required: true
      tags:
      - Reasons and objections
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ObjectionAnswerRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Objection'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/referrals/:
    get:
      operationId: list_referrals
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List referrals. An affiliate's staff get only their own
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: case
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - sent
          - accepted
          - declined
          - withdrawn
          type: string
          minLength: 1
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReferralSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/referrals/{referral}/:
    get:
      operationId: get_referral
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Read a referral
      parameters:
      - in: path
        name: referral
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Referral'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/referrals/{referral}/accept/:
    post:
      operationId: accept_referral
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Accept a referral, or record that its affiliate has
      parameters:
      - in: path
        name: referral
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Referral'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/referrals/{referral}/decline/:
    post:
      operationId: decline_referral
      description: 'The case is kept from there, and waits for a round with its cross-referenced cases.


        Roles: officer, supervisor, affiliate.'
      summary: Decline a referral, or record that its affiliate has
      parameters:
      - in: path
        name: referral
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeclineRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Referral'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/referrals/to-decide/:
    get:
      operationId: list_declines_to_decide
      description: 'Roles: officer, supervisor.'
      summary: List the declined referrals of tied cases, which wait for an officer
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReferralSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/referrals/{referral}/decide/:
    post:
      operationId: decide_decline
      description: 'Roles: officer, supervisor.'
      summary: Decide whether a tied case that was declined is referred there again, or goes elsewhere
      parameters:
      - in: path
        name: referral
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeclineDecisionRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/:
    get:
      operationId: list_families
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List the cases that are placed or have arrived. An affiliate's staff get only their own
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilySerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/{family}/sheet/:
    get:
      operationId: get_referral_sheet
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Read what an affiliate is told about a family, in words. The read is logged
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReferralSheet'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/{family}/questions/:
    get:
      operationId: list_family_questions
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List what the family's affiliate has asked, with the answers. The read is logged
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyQuestionList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: ask_question
      description: 'Roles: affiliate.'
      summary: Ask the agency about a family
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/QuestionTextRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyQuestion'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/questions/:
    get:
      operationId: list_open_questions
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List the questions that wait for an answer. Their text is read family by family
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OpenQuestionPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/questions/{question}/answer/:
    post:
      operationId: answer_question
      description: 'Roles: officer, supervisor.'
      summary: Answer an affiliate's question
      parameters:
      - in: path
        name: question
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/QuestionTextRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/travel/:
    get:
      operationId: list_travel
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List families' travel, with what last changed. An affiliate's staff get only their own
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: changed_since
        schema:
          type: string
          format: date-time
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: travel_from
        schema:
          type: string
          format: date
      - in: query
        name: travel_to
        schema:
          type: string
          format: date
      tags:
      - Referrals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyTravelPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/{family}/travel/:
    patch:
      operationId: change_travel
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Book, move or cancel a placed family's travel. What is left out is kept
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Referrals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewTravelRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedTravel'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/tasks/:
    get:
      operationId: list_tasks
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List families' tasks. An affiliate's staff get only their own
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: case
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: due
        schema:
          enum:
          - overdue
          - soon
          type: string
          minLength: 1
        description: '`soon` adds the next 7 days.'
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - open
          - done
          - not_needed
          type: string
          minLength: 1
      tags:
      - Tasks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TaskSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/tasks/{task}/mark/:
    post:
      operationId: mark_task
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Mark a task as done or not needed, or open it again
      parameters:
      - in: path
        name: task
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TaskMarkRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Task'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/checklist/:
    get:
      operationId: list_checklist
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List the items from which each family's tasks are made
      tags:
      - Tasks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChecklistItemSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: add_checklist_item
      description: 'Roles: officer, supervisor.'
      summary: Add an item. Families that have tasks get it, unless it would be overdue at once
      tags:
      - Tasks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChecklistItemValuesRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChecklistItem'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/checklist/start/:
    post:
      operationId: start_checklist
      description: 'Roles: officer, supervisor.'
      summary: Fill an empty checklist with the typical items
      tags:
      - Tasks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChecklistItemSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/checklist/{item}/change/:
    post:
      operationId: change_checklist_item
      description: 'Roles: officer, supervisor.'
      summary: Change an item, for every family that has it
      parameters:
      - in: path
        name: item
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChecklistItemValuesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChecklistItem'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/checklist/{item}/remove/:
    post:
      operationId: remove_checklist_item
      description: 'Roles: officer, supervisor.'
      summary: Remove an item and its open tasks. Those that were ticked stay
      parameters:
      - in: path
        name: item
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/{family}/arrival/:
    post:
      operationId: record_family_arrival
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Record that a family has arrived
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FamilyArrivalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArrivedFamily'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/{family}/correct-arrival/:
    post:
      operationId: correct_family_arrival
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Correct or take back a family's arrival
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FamilyArrivalCorrectionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArrivedFamily'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/outcomes-due/:
    get:
      operationId: list_families_with_outcomes_due
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List the families for which an outcome is due. An affiliate's staff get only their own
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Tasks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilySerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/families/{family}/outcomes/:
    get:
      operationId: list_family_outcomes
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List the outcomes that are asked of a family, with the answers. The read is logged
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyOutcomeList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: record_family_outcomes
      description: 'Roles: officer, supervisor, affiliate.'
      summary: Record members' answers to one kind of outcome
      parameters:
      - in: path
        name: family
        schema:
          type: integer
        required: true
      tags:
      - Tasks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewFamilyAnswersRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FamilyOutcomeList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/own-affiliates/:
    get:
      operationId: list_own_affiliates
      description: 'Roles: affiliate.'
      summary: Read the capacity, supports and contacts of the affiliates that you work for
      tags:
      - Proposals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnAffiliateList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/own-affiliates/{affiliate}/proposals/:
    post:
      operationId: propose_change
      description: 'Roles: affiliate.'
      summary: Propose a change of supports, or else a `status` of `paused` or `active`
      parameters:
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      tags:
      - Proposals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewProposalRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Proposal'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/own-affiliates/{affiliate}/capacity/:
    post:
      operationId: propose_capacity
      description: 'Roles: affiliate.'
      summary: Propose a figure. A supervisor decides it under `capacity-approvals/`
      parameters:
      - in: path
        name: affiliate
        schema:
          type: integer
        required: true
      tags:
      - Proposals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewFigureRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProposedFigure'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/proposed-figures/:
    get:
      operationId: list_proposed_figures
      description: 'Roles: affiliate.'
      summary: List the figures that your affiliates have proposed
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - requested
          - approved
          - rejected
          - replaced
          - withdrawn
          type: string
          minLength: 1
      tags:
      - Proposals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProposedFigurePage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/proposed-figures/{proposed_figure}/withdraw/:
    post:
      operationId: withdraw_proposed_figure
      description: 'Roles: affiliate.'
      summary: Withdraw a figure that still waits
      parameters:
      - in: path
        name: proposed_figure
        schema:
          type: integer
        required: true
      tags:
      - Proposals
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/proposals/:
    get:
      operationId: list_proposals
      description: 'Roles: officer, supervisor, affiliate.'
      summary: List proposals of supports and pauses. An affiliate's staff get only their own
      parameters:
      - in: query
        name: affiliate
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - requested
          - approved
          - rejected
          - replaced
          - withdrawn
          type: string
          minLength: 1
      tags:
      - Proposals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProposalSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/proposals/{proposal}/withdraw/:
    post:
      operationId: withdraw_proposal
      description: 'Roles: affiliate.'
      summary: Withdraw a proposal that still waits
      parameters:
      - in: path
        name: proposal
        schema:
          type: integer
        required: true
      tags:
      - Proposals
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/proposals/{proposal}/approve/:
    post:
      operationId: approve_proposal
      description: 'Roles: officer, supervisor.'
      summary: Approve a proposal. If the agency has since changed the same facts, give `revision`
      parameters:
      - in: path
        name: proposal
        schema:
          type: integer
        required: true
      tags:
      - Proposals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProposalApprovalRequest'
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/proposals/{proposal}/reject/:
    post:
      operationId: reject_proposal
      description: 'Roles: officer, supervisor.'
      summary: Turn a proposal down, with a note that the affiliate's staff can read
      parameters:
      - in: path
        name: proposal
        schema:
          type: integer
        required: true
      tags:
      - Proposals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProposalRejectionRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/reports/year/:
    get:
      operationId: get_year_report
      description: 'An agency with group floors also gets its groups against a lottery.


        Roles: officer, supervisor, auditor.'
      summary: Read a year's use of capacity, its arrivals and its employment
      parameters:
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
        description: This one, unless given.
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TableList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/reports/answers/:
    get:
      operationId: get_answers_report
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read declines and answer times by affiliate and reason. Auditors get no reasons
      parameters:
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
        description: This one, unless given.
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TableList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/reports/repeated-declines/:
    get:
      operationId: list_repeated_declines
      description: 'Roles: officer, supervisor.'
      summary: List affiliates that keep declining for one reason, with what to correct
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RepeatedDeclineList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/backtests/:
    get:
      operationId: list_backtests
      description: 'Roles: officer, supervisor, auditor.'
      summary: List backtests
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BacktestSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: start_backtest
      description: 'It is many jobs: ask for the backtest until it is no longer `running`.


        Roles: officer, supervisor.'
      summary: Place a fiscal year again
      tags:
      - Reports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewBacktestRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
          description: Made.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/backtests/{backtest}/:
    get:
      operationId: get_backtest
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read a backtest's state
      parameters:
      - in: path
        name: backtest
        schema:
          type: integer
        required: true
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/backtests/{backtest}/tables/:
    get:
      operationId: get_backtest_tables
      description: 'Roles: officer, supervisor, auditor.'
      summary: Read a backtest's results. Every gain in them is predicted, and none was observed
      parameters:
      - in: path
        name: backtest
        schema:
          type: integer
        required: true
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TableList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/backtests/{backtest}/cancel/:
    post:
      operationId: cancel_backtest
      description: 'Roles: officer, supervisor.'
      summary: Cancel a running backtest
      parameters:
      - in: path
        name: backtest
        schema:
          type: integer
        required: true
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/reports/overrides/:
    get:
      operationId: get_override_rates
      description: 'Roles: supervisor, auditor.'
      summary: Read how often approved rounds depart from Annie's recommendation, and at what cost
      parameters:
      - in: query
        name: fiscal_year
        schema:
          type: integer
          maximum: 2200
          minimum: 1975
        description: All years, unless given.
      tags:
      - Reports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OverrideRates'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/jobs/:
    get:
      operationId: list_jobs
      description: 'Roles: officer, supervisor, auditor, administrator.'
      summary: List jobs of the kinds that your roles may start
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: state
        schema:
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
          type: string
          minLength: 1
      - in: query
        name: subject
        schema:
          type: string
          minLength: 1
          maxLength: 60
      tags:
      - Jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobSerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/jobs/{job}/:
    get:
      operationId: get_job
      description: 'It needs a role that may start such a job.


        Roles: officer, supervisor, auditor, administrator.'
      summary: Read a job's progress
      parameters:
      - in: path
        name: job
        schema:
          type: integer
        required: true
      tags:
      - Jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/jobs/{job}/cancel/:
    post:
      operationId: cancel_job
      description: 'It needs a role that may start such a job.


        Roles: officer, supervisor, auditor, administrator.'
      summary: Cancel a job. Nothing of it is saved
      parameters:
      - in: path
        name: job
        schema:
          type: integer
        required: true
      tags:
      - Jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/jobs/{job}/stop/:
    post:
      operationId: stop_job
      description: 'It needs a role that may start such a job.


        Roles: officer, supervisor, auditor, administrator.'
      summary: Ask an optimisation to finish now, and keep its best result so far
      parameters:
      - in: path
        name: job
        schema:
          type: integer
        required: true
      tags:
      - Jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/trail/:
    get:
      operationId: list_entries
      description: 'Roles: supervisor, auditor.'
      summary: List the trail's entries
      parameters:
      - in: query
        name: action
        schema:
          type: string
          minLength: 1
          maxLength: 60
      - in: query
        name: after_number
        schema:
          type: integer
          maximum: 1000000000000000
          minimum: 0
          format: int64
        description: To follow the trail, give the last number that you have.
      - in: query
        name: case
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: object_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: object_type
        schema:
          type: string
          minLength: 1
          maxLength: 60
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      - in: query
        name: since
        schema:
          type: string
          format: date-time
      - in: query
        name: token
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: until
        schema:
          type: string
          format: date-time
      - in: query
        name: user
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      tags:
      - Trail
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntrySerializerPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/trail/checkpoint/:
    get:
      operationId: export_checkpoint
      description: 'A later check against it exposes a database that was put back to an earlier day.


        Roles: supervisor, auditor.'
      summary: Read the chain's end, to keep outside Annie
      tags:
      - Trail
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Checkpoint'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/trail/checks/:
    get:
      operationId: list_trail_checks
      description: 'Roles: supervisor, auditor.'
      summary: List the verdicts of checks of the chain
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,15}$
        description: As `next` gives it.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: order
        schema:
          enum:
          - oldest
          - newest
          type: string
          default: oldest
          minLength: 1
        description: Which come first.
      tags:
      - Trail
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrailCheckPage'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: check_trail
      description: 'Roles: supervisor, auditor.'
      summary: Check every entry, perhaps against a checkpoint
      tags:
      - Trail
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewTrailCheckRequest'
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/export/:
    get:
      operationId: export_case
      description: 'Roles: supervisor.'
      summary: Export everything that Annie holds about a case
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Privacy
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SectionList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/erase/:
    post:
      operationId: erase_case
      description: 'Roles: supervisor.'
      summary: Erase a whole case. This cannot be undone
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Privacy
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ErasureRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/cases/{case}/erase-member/:
    post:
      operationId: erase_case_member
      description: 'Roles: supervisor.'
      summary: Erase one member of a case. This cannot be undone
      parameters:
      - in: path
        name: case
        schema:
          type: integer
        required: true
      tags:
      - Privacy
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MemberErasureRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/retention/:
    get:
      operationId: get_retention
      description: 'Roles: supervisor.'
      summary: Read how long cases are kept
      tags:
      - Privacy
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Retention'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    put:
      operationId: set_retention
      description: 'Those that are older are then erased without further asking, which cannot be undone.


        Roles: supervisor.'
      summary: Set how long cases are kept
      tags:
      - Privacy
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RetentionChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Retention'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/archives/:
    get:
      operationId: list_archives
      description: 'Roles: supervisor.'
      summary: List exports of the whole agency that wait to be downloaded
      tags:
      - Privacy
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArchiveSerializerList'
          description: Done.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
    post:
      operationId: make_archive
      description: 'Roles: supervisor.'
      summary: Export the whole agency, in place of any earlier archive
      tags:
      - Privacy
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: Started. Ask for the job until it has ended.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
  /api/v1/archives/{archive}/download/:
    get:
      operationId: download_archive
      description: 'Roles: supervisor.'
      summary: Download an archive
      parameters:
      - in: path
        name: archive
        schema:
          type: integer
        required: true
      tags:
      - Privacy
      security:
      - token: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: The file.
        4XX:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Nothing was changed.
components:
  schemas:
    Account:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        email:
          type: string
      required:
      - id
      - name
      - email
    AccountErasureRequest:
      type: object
      properties:
        confirmation:
          type: string
          minLength: 1
          description: Their email address.
          maxLength: 254
      required:
      - confirmation
      additionalProperties: false
    AccountPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Account'
      required:
      - count
      - next
      - results
    ActivationRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 2000
      additionalProperties: false
    Affiliate:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        spellings:
          type: array
          items:
            type: string
          description: Other names that files use for it.
        status:
          enum:
          - active
          - paused
          - retired
          type: string
        languages:
          type:
          - array
          - 'null'
          items:
            type: string
          description: Those that it supports. Null means any.
        nationalities:
          type:
          - array
          - 'null'
          items:
            type: string
          description: ISO 3166 alpha-3 codes. Those that it supports. Null means any.
        medical_needs:
          type:
          - array
          - 'null'
          items:
            type: string
          description: Those that it supports. Null means any.
        single_parents:
          type: boolean
        large_families:
          type: boolean
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A value that is not recorded is left out.'
        city:
          type: string
        region:
          type: string
        contact_name:
          type: string
        contact_email:
          type: string
        contact_phone:
          type: string
        revision:
          type: integer
      required:
      - id
      - name
      - spellings
      - status
      - languages
      - nationalities
      - medical_needs
      - single_parents
      - large_families
      - own_values
      - city
      - region
      - contact_name
      - contact_email
      - contact_phone
      - revision
    AffiliateChangeRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 150
        spellings:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: Other names that files use for it.
          maxItems: 1000
        status:
          enum:
          - active
          - paused
          - retired
          type: string
        languages:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: Those that it supports. Null means any.
          maxItems: 1000
        nationalities:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: ISO 3166 alpha-3 codes. Those that it supports. Null means any.
          maxItems: 1000
        medical_needs:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: Those that it supports. Null means any.
          maxItems: 1000
        single_parents:
          type: boolean
        large_families:
          type: boolean
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A key that is left out keeps its value, and null clears it.'
        city:
          type: string
          maxLength: 100
        region:
          type: string
          maxLength: 100
        contact_name:
          type: string
          maxLength: 150
        contact_email:
          type: string
          maxLength: 254
        contact_phone:
          type: string
          maxLength: 60
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
      required:
      - revision
      additionalProperties: false
    AffiliateLockRequest:
      type: object
      properties:
        locked:
          type: boolean
      required:
      - locked
      additionalProperties: false
    AffiliateSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Affiliate'
      required:
      - count
      - next
      - results
    Agency:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        synthetic:
          type: boolean
          description: Its data describes no real people.
        time_zone:
          type: string
        fiscal_year_starts:
          type: integer
          description: The month, from 1 to 12.
        working_age_from:
          type: integer
        working_age_to:
          type: integer
        large_family_size:
          type: integer
        outcome_days:
          type: integer
        host_languages:
          type: array
          items:
            type: string
          description: Spoken where the agency settles families.
        max_fill_percent:
          type: integer
          readOnly: true
          description: Of approved capacity.
        min_fill_percent:
          type: integer
          readOnly: true
          description: To be reached by the year's end.
        floor_groupings:
          type: array
          items:
            type: string
          description: The groupings in which new rounds give each group a floor.
        group_floor_percent:
          type: integer
          description: A floor's share of the group's lottery.
        keep_percent:
          type: integer
          description: Of the best score, kept while wishes are met.
        allow_self_approval:
          type: boolean
        keeps_names:
          type: boolean
          description: Whether members have names and contact details.
        override_reasons:
          type: array
          items:
            type: string
        uses_referrals:
          type: boolean
          description: Whether pages and the trail speak of referrals.
        referral_days:
          type: integer
          description: How long an affiliate has to answer a referral.
      required:
      - id
      - name
      - synthetic
      - time_zone
      - fiscal_year_starts
      - working_age_from
      - working_age_to
      - large_family_size
      - outcome_days
      - host_languages
      - max_fill_percent
      - min_fill_percent
      - floor_groupings
      - group_floor_percent
      - keep_percent
      - allow_self_approval
      - keeps_names
      - override_reasons
      - uses_referrals
      - referral_days
    ApprovalRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The round's, as you last read it.
        comment:
          type: string
          default: ''
          maxLength: 4000
        accept_overfill:
          type: boolean
          default: false
          description: Needed if it goes over capacity.
        acknowledge_own_overrides:
          type: boolean
          description: True acknowledges any overrides that you made yourself. False refuses a round that
            has some, unless you work alone. Given or not, they are marked as self-approved.
      required:
      - revision
      additionalProperties: false
    ApprovedFigure:
      type: object
      properties:
        service:
          type:
          - integer
          - 'null'
          description: Null is people.
        fiscal_year:
          type: integer
        amount:
          type: integer
      required:
      - service
      - fiscal_year
      - amount
    Archive:
      type: object
      properties:
        id:
          type: integer
        size:
          type: integer
          description: In bytes.
        made_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        made_at:
          type: string
          format: date-time
        expires_at:
          type: string
          format: date-time
      required:
      - id
      - size
      - made_by
      - made_at
      - expires_at
    ArchiveSerializerList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Archive'
      required:
      - results
    ArrivalCorrectionRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 10000
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        day:
          type:
          - string
          - 'null'
          format: date
          description: Null if the family has not arrived after all.
      required:
      - day
      - note
      - revision
      additionalProperties: false
    ArrivalRequest:
      type: object
      properties:
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Any in the wrong state are passed over, unless all are.
          maxItems: 20000
          minItems: 1
        note:
          type: string
          default: ''
          maxLength: 10000
        day:
          type: string
          format: date
      required:
      - cases
      - day
      additionalProperties: false
    ArrivedFamily:
      type: object
      properties:
        family:
          $ref: '#/components/schemas/Family'
        warnings:
          type: array
          items:
            type: string
          description: These tell of a date that comes before the allocation.
      required:
      - family
      - warnings
    Assumption:
      type: object
      properties:
        key:
          type: string
        column:
          type: string
        value:
          type: string
        reason:
          type: string
      required:
      - key
      - column
      - value
      - reason
    Backtest:
      type: object
      properties:
        id:
          type: integer
        fiscal_year:
          type: integer
        case_scores:
          type: array
          items:
            type: string
        time_limit:
          type: number
          format: double
          description: The most seconds for each solve.
        model:
          enum:
          - hierarchical
          - trees
          type: string
          description: What scores the cases that have no supplied scores.
        synthetic:
          type: boolean
          description: Its data describes no real people.
        state:
          enum:
          - running
          - done
          - failed
          - cancelled
          type: string
        error:
          type: string
          description: Why it failed.
        created_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - fiscal_year
      - case_scores
      - time_limit
      - model
      - synthetic
      - state
      - error
      - created_by
      - created_at
      - finished_at
    BacktestSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Backtest'
      required:
      - count
      - next
      - results
    Balance:
      type: object
      properties:
        affiliate:
          type: integer
        service:
          type:
          - integer
          - 'null'
          description: Null is people.
        fiscal_year:
          type: integer
        approved:
          type:
          - integer
          - 'null'
          description: Null is no limit.
        floor:
          type: integer
        ceiling:
          type:
          - integer
          - 'null'
        placed:
          type: integer
          description: Those who have arrived included.
        arrived:
          type: integer
        held:
          type: integer
          description: By rounds that are not yet approved.
        remaining:
          type:
          - integer
          - 'null'
          description: May be negative.
      required:
      - affiliate
      - service
      - fiscal_year
      - approved
      - floor
      - ceiling
      - placed
      - arrived
      - held
      - remaining
    BalanceList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Balance'
      required:
      - results
    BatchRequest:
      type: object
      properties:
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Any in the wrong state are passed over, unless all are.
          maxItems: 20000
          minItems: 1
        note:
          type: string
          default: ''
          maxLength: 10000
      required:
      - cases
      additionalProperties: false
    Board:
      type: object
      properties:
        round:
          type: integer
        run:
          oneOf:
          - $ref: '#/components/schemas/Run'
          - type: 'null'
          description: The last optimisation.
        expected_employed:
          type:
          - number
          - 'null'
          format: double
          description: Predicted. Null with no scores.
        placed_people:
          type: integer
        unplaced_people:
          type: integer
        wishes:
          oneOf:
          - $ref: '#/components/schemas/WishesMet'
          - type: 'null'
          description: Null if no case has any, and for those who may not read cases.
        group_floors:
          oneOf:
          - $ref: '#/components/schemas/GroupFloors'
          - type: 'null'
          description: Null with no floors or no scores.
        seats:
          type: array
          items:
            $ref: '#/components/schemas/Seat'
        loads:
          type: array
          items:
            $ref: '#/components/schemas/Load'
        breaches:
          type: array
          items:
            $ref: '#/components/schemas/Breach'
          description: The rules that it breaks.
        state:
          enum:
          - open
          - submitted
          - approved
          - discarded
          type: string
        revision:
          type: integer
          description: The round's.
        optimised:
          type: boolean
          description: Whether the board is its run's, and that still applies.
      required:
      - round
      - run
      - expected_employed
      - placed_people
      - unplaced_people
      - wishes
      - group_floors
      - seats
      - loads
      - breaches
      - state
      - revision
      - optimised
    Breach:
      type: object
      properties:
        kind:
          enum:
          - overfill
          - underfill
          - average_size
          - unsupported
          - excluded
          - unscored
          - tie
          - cross_reference
          - lock
          type: string
        message:
          type: string
          description: It names no need to those who may not read cases.
        cases:
          type: array
          items:
            type: integer
        affiliate:
          type:
          - integer
          - 'null'
      required:
      - kind
      - message
      - cases
      - affiliate
    Caller:
      type: object
      properties:
        agency:
          $ref: '#/components/schemas/Agency'
        fiscal_year:
          type: integer
          description: The one that today is in.
        user:
          $ref: '#/components/schemas/Named'
        roles:
          type: array
          items:
            enum:
            - officer
            - supervisor
            - auditor
            - administrator
            - affiliate
            type: string
        affiliates:
          type: array
          items:
            type: integer
          description: Those that affiliate staff work for.
        token:
          $ref: '#/components/schemas/Token'
      required:
      - agency
      - fiscal_year
      - user
      - roles
      - affiliates
      - token
    CancellationRequest:
      type: object
      properties:
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Any in the wrong state are passed over, unless all are.
          maxItems: 20000
          minItems: 1
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - cases
      - note
      additionalProperties: false
    CapacityApproval:
      type: object
      properties:
        id:
          type: integer
        affiliate:
          type: integer
        service:
          type:
          - integer
          - 'null'
          description: Null is people.
        fiscal_year:
          type: integer
        amount:
          type: integer
        reference:
          type: string
        reason:
          type:
          - string
          - 'null'
          description: Null for those who may not read cases, since it may name a person.
        state:
          enum:
          - requested
          - approved
          - rejected
          - replaced
          - withdrawn
          type: string
        requested_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        requested_at:
          type: string
          format: date-time
        decided_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        decided_at:
          type:
          - string
          - 'null'
          format: date-time
        decision_note:
          type:
          - string
          - 'null'
          description: Null for those who may not read cases, since it may name a person.
      required:
      - id
      - affiliate
      - service
      - fiscal_year
      - amount
      - reference
      - reason
      - state
      - requested_by
      - requested_at
      - decided_by
      - decided_at
      - decision_note
    CapacityApprovalSerializerList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CapacityApproval'
      required:
      - results
    CapacityApprovalSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/CapacityApproval'
      required:
      - count
      - next
      - results
    CapacityDecisionRequest:
      type: object
      properties:
        approvals:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          maxItems: 20000
          minItems: 1
        note:
          type: string
          default: ''
          maxLength: 10000
      required:
      - approvals
      additionalProperties: false
    CapacityRequestsRequest:
      type: object
      properties:
        approvals:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          maxItems: 20000
          minItems: 1
      required:
      - approvals
      additionalProperties: false
    Case:
      type: object
      properties:
        id:
          type: integer
        number:
          type: string
        name:
          type: string
          x-may-be-absent: true
          description: The principal applicant's, only where the agency keeps names.
        status:
          enum:
          - received
          - placed
          - arrived
          - outcome_recorded
          - closed
          - cancelled
          type: string
        size:
          type: integer
        pool:
          type: string
        free:
          type: boolean
        urgent:
          type: boolean
        tied_to:
          type:
          - integer
          - 'null'
        affiliate:
          type:
          - integer
          - 'null'
          description: Where it is placed, or was if cancelled.
        fiscal_year:
          type:
          - integer
          - 'null'
          description: Whose capacity it spends.
        round:
          type:
          - integer
          - 'null'
          description: The open or submitted round that it is in.
        allocated_on:
          type:
          - string
          - 'null'
          format: date
        assurance_due:
          type:
          - string
          - 'null'
          format: date
        travel_on:
          type:
          - string
          - 'null'
          format: date
        flight:
          type: string
        airport:
          type: string
        travel_time:
          type:
          - string
          - 'null'
          format: time
          description: The time of landing, local to the airport and with no zone.
        arrived_on:
          type:
          - string
          - 'null'
          format: date
        revision:
          type: integer
        created_at:
          type: string
          format: date-time
        erased_at:
          type:
          - string
          - 'null'
          format: date-time
        urgency:
          type: string
          description: Any but NOR is urgent.
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A value that is not recorded is left out.'
        members:
          type: array
          items:
            $ref: '#/components/schemas/Member'
          description: Empty for a case that is known by its size alone.
        exclusions:
          type: array
          items:
            $ref: '#/components/schemas/Exclusion'
        cross_references:
          type: array
          items:
            type: integer
          description: The cases that it is directly cross-referenced with.
        supplied_scores:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Score'
        warnings:
          type: array
          items:
            type: string
          description: 'What this request saved that may be a slip, such as an arrival before the allocation.
            For people: the wording may change.'
      required:
      - id
      - number
      - status
      - size
      - pool
      - free
      - urgent
      - tied_to
      - affiliate
      - fiscal_year
      - round
      - allocated_on
      - assurance_due
      - travel_on
      - flight
      - airport
      - travel_time
      - arrived_on
      - revision
      - created_at
      - erased_at
      - urgency
      - own_values
      - members
      - exclusions
      - cross_references
      - supplied_scores
      - warnings
    CaseChangeRequest:
      type: object
      properties:
        pool:
          type: string
          minLength: 1
          description: As allocated, such as Geo.
          maxLength: 60
        urgency:
          type: string
          minLength: 1
          description: Any but NOR is urgent.
          maxLength: 30
        allocated_on:
          type:
          - string
          - 'null'
          format: date
        assurance_due:
          type:
          - string
          - 'null'
          format: date
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A key that is left out keeps its value, and null clears it.'
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
        members:
          type: array
          items:
            $ref: '#/components/schemas/GivenMemberRequest'
          description: All of them.
          maxItems: 100
          minItems: 1
      required:
      - revision
      additionalProperties: false
    CaseSummary:
      type: object
      properties:
        id:
          type: integer
        number:
          type: string
        name:
          type: string
          x-may-be-absent: true
          description: The principal applicant's, only where the agency keeps names.
        status:
          enum:
          - received
          - placed
          - arrived
          - outcome_recorded
          - closed
          - cancelled
          type: string
        size:
          type: integer
        pool:
          type: string
        free:
          type: boolean
        urgent:
          type: boolean
        tied_to:
          type:
          - integer
          - 'null'
        affiliate:
          type:
          - integer
          - 'null'
          description: Where it is placed, or was if cancelled.
        fiscal_year:
          type:
          - integer
          - 'null'
          description: Whose capacity it spends.
        round:
          type:
          - integer
          - 'null'
          description: The open or submitted round that it is in.
        allocated_on:
          type:
          - string
          - 'null'
          format: date
        assurance_due:
          type:
          - string
          - 'null'
          format: date
        travel_on:
          type:
          - string
          - 'null'
          format: date
        flight:
          type: string
        airport:
          type: string
        travel_time:
          type:
          - string
          - 'null'
          format: time
          description: The time of landing, local to the airport and with no zone.
        arrived_on:
          type:
          - string
          - 'null'
          format: date
        revision:
          type: integer
        created_at:
          type: string
          format: date-time
        erased_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - number
      - status
      - size
      - pool
      - free
      - urgent
      - tied_to
      - affiliate
      - fiscal_year
      - round
      - allocated_on
      - assurance_due
      - travel_on
      - flight
      - airport
      - travel_time
      - arrived_on
      - revision
      - created_at
      - erased_at
    CaseSummaryList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CaseSummary'
        warnings:
          type: array
          items:
            type: string
          description: 'What this request saved that may be a slip, such as an arrival before the allocation.
            For people: the wording may change.'
      required:
      - results
      - warnings
    CaseSummaryPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/CaseSummary'
      required:
      - count
      - next
      - results
    CaseTransfer:
      type: object
      properties:
        entry:
          type: integer
          description: On the trail. Cases that moved together share it.
        case:
          type: integer
        round:
          type:
          - integer
          - 'null'
          description: The last to place it.
        origin:
          type: integer
          description: The affiliate that it left.
        to:
          type: integer
        score_change:
          type:
          - number
          - 'null'
          format: double
          description: Predicted, by that round's scores.
        author:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        at:
          type: string
          format: date-time
        reason:
          type: string
          description: Empty if none was given from the agency's list.
        note:
          type:
          - string
          - 'null'
          description: Null for those who may not read cases, since it may name a person.
        on_arrival:
          type: boolean
          description: It had given up its place, and an import or an edit said where it arrived.
      required:
      - entry
      - case
      - round
      - origin
      - to
      - score_change
      - author
      - at
      - reason
      - note
      - on_arrival
    CaseTransferList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CaseTransfer'
      required:
      - results
    CaseWishes:
      type: object
      properties:
        revision:
          type: integer
          description: The case's.
        wishes:
          type: array
          items:
            $ref: '#/components/schemas/Wish'
      required:
      - revision
      - wishes
    ChecklistItem:
      type: object
      properties:
        id:
          type: integer
        title:
          type: string
        days:
          type: integer
          description: After arrival. Before it they are negative.
      required:
      - id
      - title
      - days
    ChecklistItemSerializerList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ChecklistItem'
      required:
      - results
    ChecklistItemValuesRequest:
      type: object
      properties:
        title:
          type: string
          minLength: 1
          maxLength: 100
        days:
          type: integer
          maximum: 730
          minimum: -730
          description: After arrival. Before it they are negative.
      required:
      - days
      - title
      additionalProperties: false
    Checkpoint:
      type: object
      properties:
        agency:
          type: string
        length:
          type: integer
        digest:
          type: string
      required:
      - agency
      - length
      - digest
    Column:
      type: object
      properties:
        key:
          type: string
        title:
          type: string
        required:
          type: boolean
      required:
      - key
      - title
      - required
    Comparison:
      type: object
      properties:
        better:
          enum:
          - candidate
          - active
          - null
          type:
          - string
          - 'null'
          description: Null if neither clearly is.
        headline:
          type: string
        detail:
          type: string
        people:
          type: integer
      required:
      - better
      - headline
      - detail
      - people
    Condition:
      type: object
      properties:
        name:
          type: string
        treatment_urgency:
          type: string
      required:
      - name
      - treatment_urgency
    Counts:
      type: object
      properties:
        new:
          type: integer
        changed:
          type: integer
        unchanged:
          type: integer
        errors:
          type: integer
        notes:
          type: integer
      required:
      - new
      - changed
      - unchanged
      - errors
      - notes
    DeclineDecisionRequest:
      type: object
      properties:
        decision:
          enum:
          - ask_again
          - elsewhere
          type: string
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - decision
      - note
      additionalProperties: false
    DeclineRequest:
      type: object
      properties:
        reason:
          enum:
          - housing
          - language
          - medical
          - staffing
          - other
          type: string
        note:
          type: string
          default: ''
          maxLength: 2000
      required:
      - reason
      additionalProperties: false
    EconomicSeries:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        values:
          type: object
          additionalProperties:
            type: number
            format: double
          description: By date.
      required:
      - id
      - name
      - values
    EconomicSeriesPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/EconomicSeries'
      required:
      - count
      - next
      - results
    Entry:
      type: object
      properties:
        number:
          type: integer
          description: Its place in the agency's chain, from 1 and without gaps.
        at:
          type: string
          format: date-time
        user:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
          description: Null is Annie itself, or whoever runs the server.
        role:
          type: string
        channel:
          enum:
          - page
          - api
          - import
          - system
          type: string
        token:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        request_id:
          type: string
          description: As in an answer's Annie-Request-Id header.
        action:
          type: string
        object_type:
          type: string
        object_id:
          type: integer
        cases:
          type: array
          items:
            type: integer
          description: Those on whose timelines it stands.
        text:
          type: string
          description: What the user did, in words.
        note:
          type:
          - string
          - 'null'
          description: Null for those who may not read cases.
        before:
          type: object
          additionalProperties: {}
          description: Ids, states and figures, as stored. Their form depends on the action, and may change.
        after:
          type: object
          additionalProperties: {}
          description: Ids, states and figures, as stored. Their form depends on the action, and may change.
        digest:
          type: string
      required:
      - number
      - at
      - user
      - role
      - channel
      - token
      - request_id
      - action
      - object_type
      - object_id
      - cases
      - text
      - note
      - before
      - after
      - digest
    EntrySerializerPage:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Entry'
      required:
      - next
      - results
    ErasureRequest:
      type: object
      properties:
        confirmation:
          type: string
          minLength: 1
          description: The case's number.
          maxLength: 200
      required:
      - confirmation
      additionalProperties: false
    Error:
      type: object
      properties:
        code:
          enum:
          - invalid
          - unauthenticated
          - forbidden
          - not_found
          - method_not_allowed
          - stale
          - too_large
          - unsupported_media_type
          - refused
          - too_many_requests
          - server_error
          type: string
        message:
          type: string
          description: For people. Its wording may change.
        faults:
          type: array
          items:
            $ref: '#/components/schemas/FieldFault'
      required:
      - code
      - message
      - faults
    Estimate:
      type: object
      properties:
        affiliate:
          type: integer
        score:
          type: number
          format: double
          description: The predicted number employed.
        low:
          type: number
          format: double
        high:
          type: number
          format: double
      required:
      - affiliate
      - score
      - low
      - high
    EstimateList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Estimate'
      required:
      - results
    Exclusion:
      type: object
      properties:
        affiliate:
          type: integer
        cause:
          enum:
          - safety
          - wish
          - unstated
          - declined
          - unsupported
          type: string
      required:
      - affiliate
      - cause
    Explanation:
      type: object
      properties:
        seq:
          type: integer
        probability:
          type: number
          format: double
        elsewhere:
          type:
          - number
          - 'null'
          format: double
          description: The mean over the other affiliates.
        factors:
          type: array
          items:
            $ref: '#/components/schemas/Factor'
        notes:
          type: array
          items:
            type: string
          description: Reasons for caution.
      required:
      - seq
      - probability
      - elsewhere
      - factors
      - notes
    ExplanationList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Explanation'
      required:
      - results
    Factor:
      type: object
      properties:
        feature:
          type: string
        points:
          type: number
          format: double
          description: Percentage points, roughly. Below zero is worse here.
        text:
          type: string
      required:
      - feature
      - points
      - text
    Family:
      type: object
      properties:
        id:
          type: integer
          description: The case's.
        number:
          type: string
        affiliate:
          type: integer
        status:
          enum:
          - placed
          - arrived
          - outcome_recorded
          - closed
          type: string
        size:
          type: integer
        travel_on:
          type:
          - string
          - 'null'
          format: date
        arrived_on:
          type:
          - string
          - 'null'
          format: date
      required:
      - id
      - number
      - affiliate
      - status
      - size
      - travel_on
      - arrived_on
    FamilyArrivalCorrectionRequest:
      type: object
      properties:
        day:
          type:
          - string
          - 'null'
          format: date
          description: Null if the family has not arrived after all.
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - day
      - note
      additionalProperties: false
    FamilyArrivalRequest:
      type: object
      properties:
        day:
          type: string
          format: date
        note:
          type: string
          default: ''
          maxLength: 10000
      required:
      - day
      additionalProperties: false
    FamilyMemberAnswer:
      type: object
      properties:
        seq:
          type: integer
        answer:
          enum:
          - 'yes'
          - 'no'
          - moved_away
          - not_learned
          - null
          type:
          - string
          - 'null'
      required:
      - seq
      - answer
    FamilyOutcome:
      type: object
      properties:
        kind:
          type: string
        name:
          type: string
        due_on:
          type: string
          format: date
        answers:
          type: array
          items:
            $ref: '#/components/schemas/FamilyMemberAnswer'
      required:
      - kind
      - name
      - due_on
      - answers
    FamilyOutcomeList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/FamilyOutcome'
      required:
      - results
    FamilyPage:
      type: object
      properties:
        affiliate:
          type: integer
        chosen_by:
          enum:
          - recommendation
          - person
          - outside
          type: string
        decided_on:
          type:
          - string
          - 'null'
          format: date
        how:
          type: string
          description: The part that a program and a person each had.
        reasons:
          type: array
          items:
            type: string
        contact:
          type: string
          description: Where to take an objection.
      required:
      - affiliate
      - chosen_by
      - decided_on
      - how
      - reasons
      - contact
    FamilyQuestion:
      type: object
      properties:
        id:
          type: integer
        case:
          type: integer
        affiliate:
          type: integer
        asked_at:
          type: string
          format: date-time
        text:
          type: string
        answer:
          type: string
        answered_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - case
      - affiliate
      - asked_at
      - text
      - answer
      - answered_at
    FamilyQuestionList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/FamilyQuestion'
      required:
      - results
    FamilySerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Family'
      required:
      - count
      - next
      - results
    FamilyTravel:
      type: object
      properties:
        case:
          type: integer
        number:
          type: string
        affiliate:
          type: integer
        size:
          type: integer
        arrived_on:
          type:
          - string
          - 'null'
          format: date
        travel:
          $ref: '#/components/schemas/Journey'
        before:
          oneOf:
          - $ref: '#/components/schemas/Journey'
          - type: 'null'
          description: Until its last change.
        changed_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - case
      - number
      - affiliate
      - size
      - arrived_on
      - travel
      - before
      - changed_at
    FamilyTravelPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/FamilyTravel'
      required:
      - count
      - next
      - results
    FieldAddition:
      type: object
      properties:
        header:
          type: string
        name:
          type: string
        holder:
          type: string
        type:
          type: string
        is_new:
          type: boolean
          description: False for a stored field that only gains choices.
        choices:
          type: array
          items:
            type: string
          description: Those that are added.
      required:
      - header
      - name
      - holder
      - type
      - is_new
      - choices
    FieldChoice:
      type: object
      properties:
        key:
          type: string
          description: Its key in values and filters. It never changes.
        label:
          type: string
          maxLength: 80
        retired:
          type: boolean
      required:
      - key
      - label
      - retired
    FieldFault:
      type: object
      properties:
        field:
          type: string
          description: A path such as `members.0.birth_date`.
        message:
          type: string
      required:
      - field
      - message
    FigureRequest:
      type: object
      properties:
        affiliate:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        service:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Null is people.
        fiscal_year:
          type: integer
          maximum: 2200
          minimum: 1975
        amount:
          type: integer
          maximum: 1000000
          minimum: 0
        reference:
          type: string
          default: ''
          maxLength: 100
        reason:
          type: string
          default: ''
          maxLength: 10000
      required:
      - affiliate
      - amount
      - fiscal_year
      additionalProperties: false
    FiguresRequest:
      type: object
      properties:
        figures:
          type: array
          items:
            $ref: '#/components/schemas/FigureRequest'
          maxItems: 5000
          minItems: 1
      required:
      - figures
      additionalProperties: false
    Fit:
      type: object
      properties:
        affiliate:
          type: integer
        remaining:
          type: integer
          description: Room for people, before this case.
        obstacles:
          type: array
          items:
            $ref: '#/components/schemas/Obstacle'
      required:
      - affiliate
      - remaining
      - obstacles
    FitList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Fit'
      required:
      - results
    Forecast:
      type: object
      properties:
        fiscal_year:
          type: integer
        people:
          type:
          - integer
          - 'null'
          description: All who are expected in the year, those placed included. Null leaves it to Annie.
        revision:
          type: integer
      required:
      - fiscal_year
      - people
      - revision
    ForecastChangeRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
        people:
          type:
          - integer
          - 'null'
          maximum: 1000000
          minimum: 0
          description: All who are expected in the year, those placed included. Null leaves it to Annie.
      required:
      - people
      - revision
      additionalProperties: false
    GivenAnswerRequest:
      type: object
      properties:
        seq:
          type: integer
          maximum: 999
          minimum: 0
          description: Unique within the case.
        answer:
          enum:
          - 'yes'
          - 'no'
          - moved_away
          - not_learned
          - null
          type:
          - string
          - 'null'
          description: Null makes it unknown again.
      required:
      - answer
      - seq
      additionalProperties: false
    GivenAnswersRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        kind:
          type: string
          minLength: 1
          description: The key of a kind of outcome.
          maxLength: 30
        answers:
          type: array
          items:
            $ref: '#/components/schemas/GivenAnswerRequest'
          maxItems: 100
          minItems: 1
      required:
      - answers
      - kind
      - revision
      additionalProperties: false
    GivenCheckpointRequest:
      type: object
      properties:
        agency:
          type: string
          minLength: 1
          maxLength: 50
        length:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        digest:
          type: string
          minLength: 1
          pattern: ^[0-9a-f]{64}$
      required:
      - agency
      - digest
      - length
      additionalProperties: false
    GivenConditionRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        treatment_urgency:
          type: string
          default: ''
          maxLength: 30
      required:
      - name
      additionalProperties: false
    GivenFieldChoiceRequest:
      type: object
      properties:
        key:
          type: string
          minLength: 1
          default: ''
          description: Leave it out for a new choice.
          maxLength: 50
        label:
          type: string
          minLength: 1
          maxLength: 80
        retired:
          type: boolean
          default: false
      required:
      - label
      additionalProperties: false
    GivenLanguageRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
        native:
          type: boolean
          default: false
        speak:
          enum:
          - None
          - Some
          - Good
          - ''
          type: string
          default: ''
        read:
          enum:
          - None
          - Some
          - Good
          - ''
          type: string
          default: ''
        write:
          enum:
          - None
          - Some
          - Good
          - ''
          type: string
          default: ''
      required:
      - name
      additionalProperties: false
    GivenMemberRequest:
      type: object
      properties:
        seq:
          type: integer
          maximum: 999
          minimum: 0
          description: Unique within the case.
        relationship:
          type: string
          default: ''
          description: PA (the principal applicant), HU, WI, SO, DA or another code.
          maxLength: 30
        sex:
          enum:
          - F
          - M
          - X
          - ''
          type: string
          default: ''
        nationality:
          type: string
          default: ''
          description: An ISO 3166 alpha-3 code, or empty.
          maxLength: 3
        birth_date:
          type:
          - string
          - 'null'
          format: date
        english:
          type:
          - boolean
          - 'null'
        education:
          enum:
          - Unknown
          - NONE
          - Kindergarten
          - Primary
          - Intermediate
          - Secondary
          - Pre-University
          - Technical School
          - Professional
          - University/College
          - Graduate School
          type: string
          default: Unknown
        birth_year:
          type:
          - integer
          - 'null'
          maximum: 9999
          minimum: 1900
          description: Counts where there is no birth date.
        birth_month:
          type:
          - integer
          - 'null'
          maximum: 12
          minimum: 1
          description: Needs a birth year.
        age:
          type:
          - integer
          - 'null'
          maximum: 120
          minimum: 0
          description: The age as it was stated. Counts where there is no birth date or birth year.
        age_group:
          enum:
          - adult
          - child
          - ''
          type: string
          description: For someone whose age is not known. An adult counts as of working age.
        languages:
          type: array
          items:
            $ref: '#/components/schemas/GivenLanguageRequest'
          maxItems: 40
          minItems: 0
        conditions:
          type: array
          items:
            $ref: '#/components/schemas/GivenConditionRequest'
          maxItems: 40
          minItems: 0
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A key that is left out keeps its value, and null clears it.'
        employed:
          type:
          - boolean
          - 'null'
          description: An outcome that is recorded stays as it is.
        outcomes:
          type: object
          additionalProperties:
            enum:
            - 'yes'
            - 'no'
            - moved_away
            - not_learned
            type: string
          description: It may be sent back as it was read. Record answers at the case's `answers/`.
        given_name:
          type: string
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
          maxLength: 100
        family_name:
          type: string
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
          maxLength: 100
        full_name:
          type: string
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
          maxLength: 200
        phone:
          type: string
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
          maxLength: 60
        email:
          type: string
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
          maxLength: 254
      required:
      - seq
      additionalProperties: false
    GivenRulesRequest:
      type: object
      properties:
        max_fill_percent:
          type: integer
          maximum: 300
          minimum: 1
          description: Of each affiliate's approved capacity for the year.
        min_fill_percent:
          type: integer
          maximum: 300
          minimum: 0
          description: What this round must bring each affiliate up to.
        supports:
          type: array
          items:
            enum:
            - language
            - nationality
            - single_parent
            - large_family
            - medical
            - supplied
            type: string
          description: The kinds that an affiliate must offer.
          maxItems: 100
        min_avg_size:
          type:
          - number
          - 'null'
          format: double
          maximum: 20
          minimum: 1
        case_score:
          enum:
          - sum
          - max
          - min
          - mean
          type: string
          description: How its adults' chances of work make up a case's score.
        priority:
          enum:
          - people
          - employment
          type: string
        plan_ahead:
          type: boolean
          description: Save scarce places for the rest of the year.
        pacing:
          type: boolean
        own_supports_off:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: The ids of the agency's own supports that this round ignores.
          maxItems: 100
        floor_groupings:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          description: 'Each group in these has a floor: family_size, single_parents, origin, women, medical_needs,
            weak_prospects, or own_ and the key of a field of cases or members that is a yes or no or
            has choices.'
          maxItems: 100
        group_floor_percent:
          type: integer
          maximum: 200
          minimum: 0
          description: A floor's share of the group's lottery. 0 only reports.
        keep_percent:
          type: integer
          maximum: 100
          minimum: 0
          description: Of the best predicted score, kept while wishes are met.
      additionalProperties: false
    GivenWishRequest:
      type: object
      properties:
        affiliate:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        rank:
          type: integer
          maximum: 999
          minimum: 1
          description: 1 is a first choice. Places that are liked equally share a rank.
      required:
      - affiliate
      - rank
      additionalProperties: false
    GivenWishesRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        wishes:
          type: array
          items:
            $ref: '#/components/schemas/GivenWishRequest'
          description: All of them. An empty list removes them.
          maxItems: 5000
          minItems: 0
      required:
      - revision
      - wishes
      additionalProperties: false
    GroupFloors:
      type: object
      properties:
        for_the_year:
          type: boolean
          description: Whether they hold for the year, or for this round.
        statement:
          type: string
          description: 'For people: why a floor is missed. Empty if none is.'
        cost:
          type:
          - number
          - 'null'
          format: double
          description: The predicted number employed that the last run gave up for them, if known.
        groups:
          type: array
          items:
            $ref: '#/components/schemas/RoundGroup'
          description: Auditors get only those of family size.
      required:
      - for_the_year
      - statement
      - cost
      - groups
    Header:
      type: object
      properties:
        name:
          type: string
        column:
          type:
          - string
          - 'null'
          description: 'Its key: as confirmed, or else as recognised.'
        guess:
          type:
          - string
          - 'null'
          description: The key that it may be, if Annie is not sure.
        reason:
          type:
          - string
          - 'null'
          description: Why Annie guessed so.
      required:
      - name
      - column
      - guess
      - reason
    Import:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
        state:
          enum:
          - reading
          - unreadable
          - columns
          - questions
          - wrong
          - ready
          - committed
          - discarded
          type: string
        size:
          type: integer
          description: In bytes.
        counts:
          oneOf:
          - $ref: '#/components/schemas/Counts'
          - type: 'null'
          description: Null until the file has been checked.
        revision:
          type: integer
        created_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        job:
          oneOf:
          - $ref: '#/components/schemas/Job'
          - type: 'null'
          description: The job at work on it, if one is.
        file:
          oneOf:
          - $ref: '#/components/schemas/ImportFile'
          - type: 'null'
          description: Null until it is read, and once it has ended.
        preview:
          oneOf:
          - $ref: '#/components/schemas/Preview'
          - type: 'null'
      required:
      - id
      - kind
      - state
      - size
      - counts
      - revision
      - created_by
      - created_at
      - job
      - file
      - preview
    ImportAnswersRequest:
      type: object
      properties:
        answers:
          type: object
          additionalProperties:
            type: string
            minLength: 1
            maxLength: 40
          description: By each question's key.
      required:
      - answers
      additionalProperties: false
    ImportCheckRequest:
      type: object
      properties:
        spellings:
          type: array
          items:
            $ref: '#/components/schemas/SpellingRequest'
          description: Whose the unknown names are.
          maxItems: 100
          minItems: 0
      additionalProperties: false
    ImportColumnsRequest:
      type: object
      properties:
        mapping:
          type: object
          additionalProperties:
            type:
            - string
            - 'null'
            minLength: 1
            maxLength: 200
          description: A column's key for each header. Any other header is left out.
      required:
      - mapping
      additionalProperties: false
    ImportCommitRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: That of the import whose preview you read.
      required:
      - revision
      additionalProperties: false
    ImportFile:
      type: object
      properties:
        name:
          type: string
        rows:
          type: integer
        sheet:
          type:
          - string
          - 'null'
        sheets:
          type: array
          items:
            type: string
        encoding:
          type:
          - string
          - 'null'
        headers:
          type: array
          items:
            $ref: '#/components/schemas/Header'
        columns:
          type: array
          items:
            $ref: '#/components/schemas/Column'
          description: What a header can be confirmed as.
        new_field_columns:
          type: array
          items:
            $ref: '#/components/schemas/Column'
          description: Confirm any number of headers as these, to make fields of them.
      required:
      - name
      - rows
      - sheet
      - sheets
      - encoding
      - headers
      - columns
      - new_field_columns
    ImportItem:
      type: object
      properties:
        row:
          type: integer
        name:
          type: string
        details:
          type: array
          items:
            type: string
      required:
      - row
      - name
      - details
    ImportKind:
      type: object
      properties:
        key:
          type: string
        title:
          type: string
        columns:
          type: array
          items:
            $ref: '#/components/schemas/Column'
      required:
      - key
      - title
      - columns
    ImportKindList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ImportKind'
      required:
      - results
    ImportSourceRequest:
      type: object
      properties:
        sheet:
          type: string
          minLength: 1
          maxLength: 255
        encoding:
          enum:
          - windows-1252
          - windows-1250
          - windows-1251
          - windows-1253
          - windows-1254
          - windows-1255
          - windows-1256
          - windows-1257
          - mac-roman
          type: string
      additionalProperties: false
    ImportSummary:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
        state:
          enum:
          - reading
          - unreadable
          - columns
          - questions
          - wrong
          - ready
          - committed
          - discarded
          type: string
        size:
          type: integer
          description: In bytes.
        counts:
          oneOf:
          - $ref: '#/components/schemas/Counts'
          - type: 'null'
          description: Null until the file has been checked.
        revision:
          type: integer
        created_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        created_at:
          type: string
          format: date-time
      required:
      - id
      - kind
      - state
      - size
      - counts
      - revision
      - created_by
      - created_at
    ImportSummaryPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/ImportSummary'
      required:
      - count
      - next
      - results
    Invitation:
      type: object
      properties:
        id:
          type: integer
        email:
          type: string
        roles:
          type: array
          items:
            enum:
            - officer
            - supervisor
            - auditor
            - administrator
            - affiliate
            type: string
        affiliates:
          type: array
          items:
            type: integer
          description: Those that affiliate staff work for.
        expires_at:
          type: string
          format: date-time
      required:
      - id
      - email
      - roles
      - affiliates
      - expires_at
    InvitationSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Invitation'
      required:
      - count
      - next
      - results
    Job:
      type: object
      properties:
        id:
          type: integer
        title:
          type: string
          readOnly: true
        subject:
          type: string
          description: What it works on, such as `round:12` or `import:3`.
        state:
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
          type: string
        ended:
          type: boolean
          readOnly: true
          description: Whether it is done, failed or cancelled.
        progress:
          type:
          - number
          - 'null'
          format: double
          description: From 0 to 1, where it can be known.
        message:
          type: string
        error:
          type: string
          description: Why it failed.
        owner:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - title
      - subject
      - state
      - ended
      - progress
      - message
      - error
      - owner
      - created_at
      - finished_at
    JobSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Job'
      required:
      - count
      - next
      - results
    Journey:
      type: object
      properties:
        day:
          type:
          - string
          - 'null'
          format: date
        flight:
          type: string
        airport:
          type: string
        time:
          type:
          - string
          - 'null'
          format: time
          description: The time of landing, local to the airport and with no zone.
      required:
      - day
      - flight
      - airport
      - time
    Language:
      type: object
      properties:
        name:
          type: string
        native:
          type: boolean
        speak:
          enum:
          - None
          - Some
          - Good
          - ''
          type: string
        read:
          enum:
          - None
          - Some
          - Good
          - ''
          type: string
        write:
          enum:
          - None
          - Some
          - Good
          - ''
          type: string
      required:
      - name
      - native
      - speak
      - read
      - write
    LearnableField:
      type: object
      properties:
        key:
          type: string
        label:
          type: string
        adults:
          type: integer
          description: Adults in free cases with a known outcome.
        filled:
          type: integer
          description: How many of those have it filled in.
        waiting:
          type: integer
          description: Adults in free cases who have not arrived.
        filled_waiting:
          type: integer
          description: How many of those have it filled in.
        leak:
          type:
          - string
          - 'null'
          description: Why it may leak the outcome, if it may.
      required:
      - key
      - label
      - adults
      - filled
      - waiting
      - filled_waiting
      - leak
    LearnableFieldList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/LearnableField'
      required:
      - results
    LimitRequest:
      type: object
      properties:
        service:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Null is people.
        limit:
          type:
          - integer
          - 'null'
          maximum: 1000000
          minimum: 0
          description: Null is the usual.
        seen_limit:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 0
          format: int64
          description: As the board's `loads` had it.
      required:
      - limit
      - seen_limit
      additionalProperties: false
    LimitsRequest:
      type: object
      properties:
        limits:
          type: array
          items:
            $ref: '#/components/schemas/LimitRequest'
          maxItems: 100
          minItems: 1
      required:
      - limits
      additionalProperties: false
    Load:
      type: object
      properties:
        affiliate:
          type: integer
        service:
          type:
          - integer
          - 'null'
          description: Null is people.
        used:
          type: integer
          description: By this round.
        limit:
          type:
          - integer
          - 'null'
          description: The most that it may use. Null is no limit.
        usual_limit:
          type:
          - integer
          - 'null'
          description: The same, without any override.
      required:
      - affiliate
      - service
      - used
      - limit
      - usual_limit
    LockRequest:
      type: object
      properties:
        case:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        seen_at:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Its affiliate as you last read it. Null is unplaced.
        locked:
          type: boolean
      required:
      - case
      - locked
      - seen_at
      additionalProperties: false
    Member:
      type: object
      properties:
        seq:
          type: integer
        relationship:
          type: string
          description: PA (the principal applicant), HU, WI, SO, DA or another code.
        sex:
          enum:
          - F
          - M
          - X
          - ''
          type: string
        nationality:
          type: string
          description: An ISO 3166 alpha-3 code, or empty.
        birth_date:
          type:
          - string
          - 'null'
          format: date
        english:
          type:
          - boolean
          - 'null'
        education:
          enum:
          - Unknown
          - NONE
          - Kindergarten
          - Primary
          - Intermediate
          - Secondary
          - Pre-University
          - Technical School
          - Professional
          - University/College
          - Graduate School
          type: string
        birth_year:
          type:
          - integer
          - 'null'
          maximum: 9999
          minimum: 1900
          description: Counts where there is no birth date.
        birth_month:
          type:
          - integer
          - 'null'
          maximum: 12
          minimum: 1
          description: Needs a birth year.
        age:
          type:
          - integer
          - 'null'
          maximum: 120
          minimum: 0
          description: The age as it was stated. Counts where there is no birth date or birth year.
        age_group:
          enum:
          - adult
          - child
          - ''
          type: string
          description: For someone whose age is not known. An adult counts as of working age.
        languages:
          type: array
          items:
            $ref: '#/components/schemas/Language'
        conditions:
          type: array
          items:
            $ref: '#/components/schemas/Condition'
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A value that is not recorded is left out.'
        employed:
          type:
          - boolean
          - 'null'
          description: The first kind of outcome. Null is neither yes nor no.
        outcomes:
          type: object
          additionalProperties:
            enum:
            - 'yes'
            - 'no'
            - moved_away
            - not_learned
            type: string
          description: Every answer, by the key of its kind of outcome.
        given_name:
          type: string
          x-may-be-absent: true
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
        family_name:
          type: string
          x-may-be-absent: true
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
        full_name:
          type: string
          x-may-be-absent: true
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
        phone:
          type: string
          x-may-be-absent: true
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
        email:
          type: string
          x-may-be-absent: true
          description: Only where the agency keeps names. If it is not sent, it stays as it is.
      required:
      - seq
      - relationship
      - sex
      - nationality
      - birth_date
      - english
      - education
      - birth_year
      - birth_month
      - age
      - age_group
      - languages
      - conditions
      - own_values
      - employed
      - outcomes
    MemberErasureRequest:
      type: object
      properties:
        confirmation:
          type: string
          minLength: 1
          description: The case's number.
          maxLength: 200
        seq:
          type: integer
          maximum: 999
          minimum: 0
          description: Unique within the case.
      required:
      - confirmation
      - seq
      additionalProperties: false
    Membership:
      type: object
      properties:
        id:
          type: integer
        user:
          $ref: '#/components/schemas/Account'
        roles:
          type: array
          items:
            enum:
            - officer
            - supervisor
            - auditor
            - administrator
            - affiliate
            type: string
        affiliates:
          type: array
          items:
            type: integer
          description: Those that affiliate staff work for.
        two_step:
          type: boolean
          description: Whether they sign in with a second step.
      required:
      - id
      - user
      - roles
      - affiliates
      - two_step
    MembershipSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Membership'
      required:
      - count
      - next
      - results
    MoveRequest:
      type: object
      properties:
        case:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        seen_at:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Its affiliate as you last read it. Null is unplaced.
        to:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Null leaves it unplaced.
      required:
      - case
      - seen_at
      - to
      additionalProperties: false
    Named:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
      required:
      - id
      - name
    NewAffiliateRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 150
        spellings:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: Other names that files use for it.
          maxItems: 1000
        status:
          enum:
          - active
          - paused
          - retired
          type: string
        languages:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: Those that it supports. Null means any.
          maxItems: 1000
        nationalities:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: ISO 3166 alpha-3 codes. Those that it supports. Null means any.
          maxItems: 1000
        medical_needs:
          type:
          - array
          - 'null'
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: Those that it supports. Null means any.
          maxItems: 1000
        single_parents:
          type: boolean
        large_families:
          type: boolean
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A key that is left out keeps its value, and null clears it.'
        city:
          type: string
          maxLength: 100
        region:
          type: string
          maxLength: 100
        contact_name:
          type: string
          maxLength: 150
        contact_email:
          type: string
          maxLength: 254
        contact_phone:
          type: string
          maxLength: 60
      required:
      - name
      additionalProperties: false
    NewBacktestRequest:
      type: object
      properties:
        fiscal_year:
          type: integer
          maximum: 2200
          minimum: 1975
        case_scores:
          type: array
          items:
            enum:
            - sum
            - max
            - min
            - mean
            type: string
          description: Those to run besides `sum`.
          maxItems: 100
        time_limit:
          type: number
          format: double
          maximum: 300
          minimum: 0.1
          default: 10.0
          description: The most seconds for each solve.
        model:
          enum:
          - hierarchical
          - trees
          type: string
          default: hierarchical
          description: What scores the cases that have no supplied scores.
      required:
      - fiscal_year
      additionalProperties: false
    NewCaseRequest:
      type: object
      properties:
        pool:
          type: string
          minLength: 1
          description: As allocated, such as Geo.
          maxLength: 60
        urgency:
          type: string
          minLength: 1
          description: Any but NOR is urgent.
          maxLength: 30
        allocated_on:
          type:
          - string
          - 'null'
          format: date
        assurance_due:
          type:
          - string
          - 'null'
          format: date
        own_values:
          type: object
          additionalProperties: {}
          description: 'The agency''s own fields, by key: a boolean, a number, text, a choice''s key or
            a list. A key that is left out keeps its value, and null clears it.'
        number:
          type: string
          minLength: 1
          maxLength: 64
        tied_to:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
        members:
          type: array
          items:
            $ref: '#/components/schemas/GivenMemberRequest'
          maxItems: 100
          minItems: 1
      required:
      - members
      - number
      additionalProperties: false
    NewCrossReferenceRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 10000
        other:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      required:
      - other
      additionalProperties: false
    NewExclusionRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 10000
        affiliate:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        cause:
          enum:
          - safety
          - wish
          - unstated
          type: string
      required:
      - affiliate
      - cause
      additionalProperties: false
    NewFamilyAnswerRequest:
      type: object
      properties:
        seq:
          type: integer
          maximum: 999
          minimum: 0
          description: Unique within the case.
        answer:
          enum:
          - 'yes'
          - 'no'
          - moved_away
          - not_learned
          - null
          type:
          - string
          - 'null'
          description: Null makes it unknown again.
      required:
      - answer
      - seq
      additionalProperties: false
    NewFamilyAnswersRequest:
      type: object
      properties:
        kind:
          type: string
          minLength: 1
          default: employed
          maxLength: 30
        answers:
          type: array
          items:
            $ref: '#/components/schemas/NewFamilyAnswerRequest'
          maxItems: 100
          minItems: 1
      required:
      - answers
      additionalProperties: false
    NewFigureRequest:
      type: object
      properties:
        service:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Null is people.
        fiscal_year:
          type: integer
          maximum: 2200
          minimum: 1975
        amount:
          type: integer
          maximum: 1000000
          minimum: 0
        reason:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - amount
      - fiscal_year
      - reason
      additionalProperties: false
    NewImportFieldRequest:
      type: object
      properties:
        header:
          type: string
          minLength: 1
          maxLength: 1000
        label:
          type: string
          minLength: 1
          maxLength: 80
        type:
          enum:
          - yes_no
          - number
          - choice
          - choices
          - text
          type: string
      required:
      - header
      additionalProperties: false
    NewImportFieldsRequest:
      type: object
      properties:
        new_fields:
          type: array
          items:
            $ref: '#/components/schemas/NewImportFieldRequest'
          maxItems: 100
          minItems: 1
      required:
      - new_fields
      additionalProperties: false
    NewImportRequest:
      type: object
      properties:
        kind:
          enum:
          - affiliates
          - arrivals
          - capacities
          - history
          - macro
          - outcomes
          - scores
          - travel
          - wishes
          type: string
        file:
          type: string
          format: binary
          description: CSV or an Excel workbook.
      required:
      - file
      - kind
      additionalProperties: false
    NewObjectionRequest:
      type: object
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - text
      additionalProperties: false
    NewOwnFieldRequest:
      type: object
      properties:
        label:
          type: string
          minLength: 1
          maxLength: 80
        holder:
          enum:
          - member
          - case
          - affiliate
          type: string
        type:
          enum:
          - yes_no
          - number
          - choice
          - choices
          - text
          type: string
        choices:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 80
          maxItems: 200
        listed:
          type: boolean
      required:
      - holder
      - label
      - type
      additionalProperties: false
    NewProposalRequest:
      type: object
      properties:
        facts:
          type: object
          additionalProperties: {}
          description: '`status` and supports. An offer of the agency''s own is `own_` and its field''s
            key.'
        reason:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - facts
      - reason
      additionalProperties: false
    NewRoundRequest:
      type: object
      properties:
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Waiting cases that are cross-referenced with them come too.
          maxItems: 20000
          minItems: 1
        name:
          type: string
          minLength: 1
          description: Auditors see it, so name no person.
          maxLength: 100
        fiscal_year:
          type: integer
          maximum: 2200
          minimum: 1975
          description: Whose capacity it spends. Else this one.
        rules:
          allOf:
          - $ref: '#/components/schemas/GivenRulesRequest'
          description: Where they differ from the agency's usual ones.
      required:
      - cases
      - name
      additionalProperties: false
    NewServiceRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 60
        rule:
          enum:
          - members
          - learners
          - case
          - supplied
          - people_if
          - cases_if
          - total
          type: string
        age_from:
          type:
          - integer
          - 'null'
          maximum: 120
          minimum: 0
        age_to:
          type:
          - integer
          - 'null'
          maximum: 120
          minimum: 0
        field:
          type: string
          description: '`own_` and a field''s key, or one of nationality, sex, education, size, single_parent.'
          maxLength: 60
        values:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: 'Those that count: choices'' keys, `yes` or `no`, or ISO 3166 alpha-3 codes.'
          maxItems: 300
        at_least:
          type:
          - number
          - 'null'
          format: double
          description: For a number field.
        at_most:
          type:
          - number
          - 'null'
          format: double
          description: For a number field.
      required:
      - name
      - rule
      additionalProperties: false
    NewSupportRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 60
        field:
          type: string
          minLength: 1
          description: '`own_` and a field''s key, or one of nationality, sex, education, size, single_parent.'
          maxLength: 60
        values:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: 'Those that count: choices'' keys, `yes` or `no`, or ISO 3166 alpha-3 codes.'
          maxItems: 300
        offered_in:
          type: string
          minLength: 1
          description: The key of the field on affiliates that holds what each offers. Else a new one.
          maxLength: 50
      required:
      - field
      - name
      additionalProperties: false
    NewTrailCheckRequest:
      type: object
      properties:
        checkpoint:
          $ref: '#/components/schemas/GivenCheckpointRequest'
      additionalProperties: false
    NewTravelRequest:
      type: object
      properties:
        flight:
          type: string
          maxLength: 40
        airport:
          type: string
          maxLength: 80
        time:
          type:
          - string
          - 'null'
          format: time
          description: The time of landing, local to the airport and with no zone.
        day:
          type:
          - string
          - 'null'
          format: date
          description: Null cancels the flight too.
      additionalProperties: false
    Notification:
      type: object
      properties:
        id:
          type: integer
        text:
          type: string
        path:
          type: string
          description: Of the page that it is about.
        created_at:
          type: string
          format: date-time
        read_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - text
      - path
      - created_at
      - read_at
    NotificationSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Notification'
      required:
      - count
      - next
      - results
    Objection:
      type: object
      properties:
        id:
          type: integer
        case:
          type: integer
        affiliate:
          type: integer
          description: The place that was objected to.
        recorded_at:
          type: string
          format: date-time
        text:
          type: string
        upheld:
          type:
          - boolean
          - 'null'
          description: Null until it is answered.
        answer:
          type: string
        answered_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - case
      - affiliate
      - recorded_at
      - text
      - upheld
      - answer
      - answered_at
    ObjectionAnswerRequest:
      type: object
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 10000
        upheld:
          type: boolean
      required:
      - text
      - upheld
      additionalProperties: false
    ObjectionSerializerList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Objection'
      required:
      - results
    Obstacle:
      type: object
      properties:
        kind:
          enum:
          - closed
          - excluded
          - tie
          - cross_reference
          - support
          - capacity
          type: string
        message:
          type: string
        absolute:
          type: boolean
          description: Not even a supervisor can accept it.
      required:
      - kind
      - message
      - absolute
    OpenObjection:
      type: object
      properties:
        id:
          type: integer
        case:
          type: integer
        affiliate:
          type: integer
          description: The place that was objected to.
        recorded_at:
          type: string
          format: date-time
      required:
      - id
      - case
      - affiliate
      - recorded_at
    OpenObjectionPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/OpenObjection'
      required:
      - count
      - next
      - results
    OpenQuestion:
      type: object
      properties:
        id:
          type: integer
        case:
          type: integer
        affiliate:
          type: integer
        asked_at:
          type: string
          format: date-time
      required:
      - id
      - case
      - affiliate
      - asked_at
    OpenQuestionPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/OpenQuestion'
      required:
      - count
      - next
      - results
    Option:
      type: object
      properties:
        affiliate:
          type: integer
        score:
          type:
          - number
          - 'null'
          format: double
          description: The predicted number employed there.
        wish_rank:
          type:
          - integer
          - 'null'
          description: 1 if the affiliate is the family's first choice, and so on. Null if it is not among
            its wishes, and for those who may not read cases.
        barred:
          type: boolean
          description: No override can put the case there.
      required:
      - affiliate
      - score
      - wish_rank
      - barred
    OptionList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Option'
      required:
      - results
    OutcomeKind:
      type: object
      properties:
        key:
          type: string
          description: The first kind's is `employed`.
        name:
          type: string
        days:
          type: integer
          description: It falls due this long after arrival.
        asked_from:
          type:
          - string
          - 'null'
          format: date
          description: Never due for earlier arrivals.
        about_staying:
          type: boolean
          description: Leaving is its no, so `moved_away` is refused.
        retired:
          type: boolean
        chosen:
          type: boolean
          description: New scorers learn it, and reports count it.
      required:
      - key
      - name
      - days
      - asked_from
      - about_staying
      - retired
      - chosen
    OutcomeKindList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/OutcomeKind'
      required:
      - results
    OutcomeRequest:
      type: object
      properties:
        seq:
          type: integer
          maximum: 999
          minimum: 0
          description: Unique within the case.
        employed:
          type:
          - boolean
          - 'null'
          description: Null makes it unknown again.
      required:
      - employed
      - seq
      additionalProperties: false
    OutcomesRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        outcomes:
          type: array
          items:
            $ref: '#/components/schemas/OutcomeRequest'
          maxItems: 100
          minItems: 1
      required:
      - outcomes
      - revision
      additionalProperties: false
    Override:
      type: object
      properties:
        id:
          type: integer
        kind:
          enum:
          - placement
          - capacity
          - rules
          type: string
        case:
          type:
          - integer
          - 'null'
        affiliate:
          type:
          - integer
          - 'null'
        recommended:
          type:
          - integer
          - 'null'
        score_change:
          type:
          - number
          - 'null'
          format: double
          description: Predicted, for this case alone.
        author:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
          description: Who last chose it.
        authors:
          type: array
          items:
            $ref: '#/components/schemas/Named'
          description: The author, or for the rules whoever last set each one.
        at:
          type: string
          format: date-time
        reason:
          type: string
          description: Empty until one is given.
        note:
          type:
          - string
          - 'null'
          description: Null for those who may not read cases, since it may name a person.
        explained_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
          description: Who gave the reason, or last added to it.
        explained_at:
          type:
          - string
          - 'null'
          format: date-time
        self_approved:
          type: boolean
          description: One of its authors approved the round.
      required:
      - id
      - kind
      - case
      - affiliate
      - recommended
      - score_change
      - author
      - authors
      - at
      - reason
      - note
      - explained_by
      - explained_at
      - self_approved
    OverrideRate:
      type: object
      properties:
        name:
          type: string
          description: The group, for people to read.
        cases:
          type: integer
        overrides:
          type: integer
          description: Cases that were not put where Annie recommended, or were transferred since.
        transfers:
          type: integer
          description: How many times those cases were transferred.
        self_approved:
          type: integer
          description: Cases whose round was approved by their mover.
        score_change:
          type: number
          format: double
          description: What that did to the predicted number employed.
        outcomes_known:
          type:
          - integer
          - 'null'
          description: Among the adults in those cases. Null for those who may not read cases, since so
            few would tell who found work.
        employed:
          type:
          - integer
          - 'null'
          description: Of those. Null for those who may not read cases, since so few would tell who found
            work.
      required:
      - name
      - cases
      - overrides
      - transfers
      - self_approved
      - score_change
      - outcomes_known
      - employed
    OverrideRates:
      type: object
      properties:
        rounds:
          type: integer
          description: How many were approved.
        untouched_rounds:
          type: array
          items:
            type: integer
          description: 'Approved with no override: agreement, or a rubber stamp.'
        self_approved_changes:
          type: integer
          description: Overrides of capacity or rules that were approved by someone who made them.
        transfers_outside_rounds:
          type: integer
          description: Transfers of cases that no round placed, which are in no rate.
        total:
          $ref: '#/components/schemas/OverrideRate'
        by_month:
          type: array
          items:
            $ref: '#/components/schemas/OverrideRate'
        by_officer:
          type: array
          items:
            $ref: '#/components/schemas/OverrideRate'
        by_reason:
          type: array
          items:
            $ref: '#/components/schemas/OverrideRate'
        by_affiliate:
          type: array
          items:
            $ref: '#/components/schemas/OverrideRate'
      required:
      - rounds
      - untouched_rounds
      - self_approved_changes
      - transfers_outside_rounds
      - total
      - by_month
      - by_officer
      - by_reason
      - by_affiliate
    OverrideReasonRequest:
      type: object
      properties:
        override:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        reason:
          type: string
          minLength: 1
          description: One of the agency's `override_reasons`.
          maxLength: 100
        note:
          type: string
          default: ''
          maxLength: 2000
      required:
      - override
      - reason
      additionalProperties: false
    OverrideReasonsRequest:
      type: object
      properties:
        reasons:
          type: array
          items:
            $ref: '#/components/schemas/OverrideReasonRequest'
          maxItems: 20000
          minItems: 1
      required:
      - reasons
      additionalProperties: false
    OverrideSerializerList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Override'
      required:
      - results
    OwnAffiliate:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        location:
          type: string
        contact_name:
          type: string
        contact_email:
          type: string
        contact_phone:
          type: string
        revision:
          type: integer
        facts:
          type: object
          additionalProperties: {}
          description: '`status` and supports. An offer of the agency''s own is `own_` and its field''s
            key.'
        capacity:
          type: array
          items:
            $ref: '#/components/schemas/ApprovedFigure'
        services:
          type: object
          additionalProperties:
            type: string
          description: Counted services' names, by id.
      required:
      - id
      - name
      - location
      - contact_name
      - contact_email
      - contact_phone
      - revision
      - facts
      - capacity
      - services
    OwnAffiliateList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/OwnAffiliate'
      required:
      - results
    OwnField:
      type: object
      properties:
        id:
          type: integer
        key:
          type: string
          description: Its key in values and filters. It never changes.
        label:
          type: string
          maxLength: 80
        holder:
          enum:
          - member
          - case
          - affiliate
          type: string
        type:
          enum:
          - yes_no
          - number
          - choice
          - choices
          - text
          type: string
        choices:
          type: array
          items:
            $ref: '#/components/schemas/FieldChoice'
        position:
          type: integer
          description: Pages show the lowest first.
        listed:
          type: boolean
          description: Whether it is a column in lists.
        retired:
          type: boolean
        revision:
          type: integer
      required:
      - id
      - key
      - label
      - holder
      - type
      - choices
      - position
      - listed
      - retired
      - revision
    OwnFieldChangeRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
        label:
          type: string
          minLength: 1
          maxLength: 80
        choices:
          type: array
          items:
            $ref: '#/components/schemas/GivenFieldChoiceRequest'
          description: In their order. One that is left out is retired.
          maxItems: 200
          minItems: 0
        listed:
          type: boolean
        retired:
          type: boolean
      required:
      - revision
      additionalProperties: false
    OwnFieldMoveRequest:
      type: object
      properties:
        place:
          type: integer
          maximum: 100
          minimum: 1
          description: Among the fields in use on the same holder.
      required:
      - place
      additionalProperties: false
    OwnFieldSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/OwnField'
      required:
      - count
      - next
      - results
    PastBoard:
      type: object
      properties:
        round:
          type: integer
        run:
          oneOf:
          - $ref: '#/components/schemas/Run'
          - type: 'null'
          description: The last optimisation.
        expected_employed:
          type:
          - number
          - 'null'
          format: double
          description: Predicted. Null with no scores.
        placed_people:
          type: integer
        unplaced_people:
          type: integer
        wishes:
          oneOf:
          - $ref: '#/components/schemas/WishesMet'
          - type: 'null'
          description: Null if no case has any, and for those who may not read cases.
        group_floors:
          oneOf:
          - $ref: '#/components/schemas/GroupFloors'
          - type: 'null'
          description: Null with no floors or no scores.
        seats:
          type: array
          items:
            $ref: '#/components/schemas/Seat'
        loads:
          type: array
          items:
            $ref: '#/components/schemas/Load'
        breaches:
          type: array
          items:
            $ref: '#/components/schemas/Breach'
          description: The rules that it breaks.
      required:
      - round
      - run
      - expected_employed
      - placed_people
      - unplaced_people
      - wishes
      - group_floors
      - seats
      - loads
      - breaches
    Preview:
      type: object
      description: What importing would do. Each list stops at 2,000 items.
      properties:
        new:
          type: array
          items:
            $ref: '#/components/schemas/ImportItem'
        changed:
          type: array
          items:
            $ref: '#/components/schemas/ImportItem'
        errors:
          type: array
          items:
            $ref: '#/components/schemas/RowFault'
        notes:
          type: array
          items:
            $ref: '#/components/schemas/RowFault'
        questions:
          type: array
          items:
            $ref: '#/components/schemas/Question'
          description: What the file leaves open.
        assumptions:
          type: array
          items:
            $ref: '#/components/schemas/Assumption'
          description: What Annie settled. An answer overrules it.
        unknown_affiliates:
          type: array
          items:
            type: string
        new_fields:
          type: array
          items:
            $ref: '#/components/schemas/FieldAddition'
          description: Fields and choices that the commit adds.
        words:
          type: array
          items:
            $ref: '#/components/schemas/UnknownWord'
          description: Up to 100 words that Annie does not know by itself, the open ones first. An open
            one is also among the errors, or among the notes if it is kept as written.
      required:
      - new
      - changed
      - errors
      - notes
      - questions
      - assumptions
      - unknown_affiliates
      - new_fields
      - words
    Proposal:
      type: object
      properties:
        id:
          type: integer
        affiliate:
          type: integer
        kind:
          enum:
          - supports
          - pause
          - resume
          type: string
        before:
          type: object
          additionalProperties: {}
          description: '`status` and supports. An offer of the agency''s own is `own_` and its field''s
            key.'
        after:
          type: object
          additionalProperties: {}
          description: '`status` and supports. An offer of the agency''s own is `own_` and its field''s
            key.'
        reason:
          type: string
        state:
          enum:
          - requested
          - approved
          - rejected
          - replaced
          - withdrawn
          type: string
        requested_at:
          type: string
          format: date-time
        decided_at:
          type:
          - string
          - 'null'
          format: date-time
        decision_note:
          type: string
      required:
      - id
      - affiliate
      - kind
      - before
      - after
      - reason
      - state
      - requested_at
      - decided_at
      - decision_note
    ProposalApprovalRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 10000
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The affiliate's, as you last read it.
      additionalProperties: false
    ProposalRejectionRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - note
      additionalProperties: false
    ProposalSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Proposal'
      required:
      - count
      - next
      - results
    ProposedFigure:
      type: object
      properties:
        service:
          type:
          - integer
          - 'null'
          description: Null is people.
        fiscal_year:
          type: integer
        amount:
          type: integer
        id:
          type: integer
        affiliate:
          type: integer
        state:
          enum:
          - requested
          - approved
          - rejected
          - replaced
          - withdrawn
          type: string
        decision_note:
          type: string
      required:
      - service
      - fiscal_year
      - amount
      - id
      - affiliate
      - state
      - decision_note
    ProposedFigurePage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/ProposedFigure'
      required:
      - count
      - next
      - results
    Question:
      type: object
      properties:
        key:
          type: string
        column:
          type: string
        text:
          type: string
        options:
          type: object
          additionalProperties:
            type: string
          description: What each answer means.
      required:
      - key
      - column
      - text
      - options
    QuestionTextRequest:
      type: object
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - text
      additionalProperties: false
    ReasonRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - note
      additionalProperties: false
    RebookingRequest:
      type: object
      properties:
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Any in the wrong state are passed over, unless all are.
          maxItems: 20000
          minItems: 1
        note:
          type: string
          default: ''
          maxLength: 10000
        day:
          type:
          - string
          - 'null'
          format: date
          description: The new travel date.
        to_former:
          type: boolean
          default: true
          description: False sends them to a new round.
      required:
      - cases
      additionalProperties: false
    Referral:
      type: object
      properties:
        id:
          type: integer
        case:
          type: integer
        affiliate:
          type: integer
        state:
          enum:
          - sent
          - accepted
          - declined
          - withdrawn
          type: string
        due_on:
          type: string
          format: date
        sent_at:
          type: string
          format: date-time
        answered_at:
          type:
          - string
          - 'null'
          format: date-time
        recorded_by_agency:
          type: boolean
          description: An officer recorded the answer.
        reason:
          enum:
          - housing
          - language
          - medical
          - staffing
          - other
          - ''
          type: string
          description: Why it was declined.
      required:
      - id
      - case
      - affiliate
      - state
      - due_on
      - sent_at
      - answered_at
      - recorded_by_agency
      - reason
    ReferralSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Referral'
      required:
      - count
      - next
      - results
    ReferralSheet:
      type: object
      properties:
        facts:
          type: array
          items:
            $ref: '#/components/schemas/SheetFact'
        members:
          type: array
          items:
            $ref: '#/components/schemas/SheetMember'
      required:
      - facts
      - members
    RemarkRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 10000
      additionalProperties: false
    RememberedWord:
      type: object
      properties:
        id:
          type: integer
        vocabulary:
          type: string
        word:
          type: string
          description: In lower case.
        meaning:
          type: string
      required:
      - id
      - vocabulary
      - word
      - meaning
    RememberedWordPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/RememberedWord'
      required:
      - count
      - next
      - results
    RepeatedDecline:
      type: object
      properties:
        affiliate:
          type: integer
        reason:
          enum:
          - housing
          - language
          - medical
          - staffing
          - other
          type: string
        families:
          type: integer
          description: Those that it lately declined for this reason.
        declined:
          type: integer
          description: Those that it lately declined for any reason.
        in_common:
          type: string
          description: A need that most of them share. Empty if none is plain.
        advice:
          type: string
          description: For people. Its wording may change.
      required:
      - affiliate
      - reason
      - families
      - declined
      - in_common
      - advice
    RepeatedDeclineList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/RepeatedDecline'
      required:
      - results
    Retention:
      type: object
      properties:
        years:
          type:
          - integer
          - 'null'
          description: After a case arrived or was cancelled. Null keeps it until someone erases it.
        revision:
          type: integer
      required:
      - years
      - revision
    RetentionChangeRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
        years:
          type:
          - integer
          - 'null'
          maximum: 50
          minimum: 1
          description: After a case arrived or was cancelled. Null keeps it until someone erases it.
        confirmation:
          type: string
          minLength: 1
          description: “erase”, unless it is null.
          maxLength: 20
      required:
      - revision
      - years
      additionalProperties: false
    ReturnRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The round's, as you last read it.
        comment:
          type: string
          minLength: 1
          maxLength: 4000
      required:
      - comment
      - revision
      additionalProperties: false
    RollBackRequest:
      type: object
      properties:
        note:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - note
      additionalProperties: false
    Round:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        fiscal_year:
          type: integer
        state:
          enum:
          - open
          - submitted
          - approved
          - discarded
          type: string
        revision:
          type: integer
          description: Rises with every change to its board or its state.
        rules:
          $ref: '#/components/schemas/Rules'
        scorer:
          type:
          - integer
          - 'null'
        created_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        submitted_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        submitted_at:
          type:
          - string
          - 'null'
          format: date-time
        decided_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
          description: Who last approved, returned or discarded it.
        decided_at:
          type:
          - string
          - 'null'
          format: date-time
        comment:
          type:
          - string
          - 'null'
          description: Null for those who may not read cases, since it may name a person.
      required:
      - id
      - name
      - fiscal_year
      - state
      - revision
      - rules
      - scorer
      - created_by
      - created_at
      - submitted_by
      - submitted_at
      - decided_by
      - decided_at
      - comment
    RoundCasesRequest:
      type: object
      properties:
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Waiting cases that are cross-referenced with them come too.
          maxItems: 20000
          minItems: 1
      required:
      - cases
      additionalProperties: false
    RoundGroup:
      type: object
      properties:
        grouping:
          type: string
        group:
          type: string
          description: For people. Its wording may change.
        cases:
          type: integer
        unplaced:
          type: integer
          description: Cases that are left waiting.
        expected_employed:
          type: number
          format: double
          description: Predicted.
        lottery:
          type: number
          format: double
          description: The same, by lottery.
        year_share:
          type:
          - number
          - 'null'
          format: double
          description: The share of its lottery in the year so far, with this round. Null if the floors
            hold for this round alone, or the lottery gives it nothing.
        met:
          type: boolean
          description: Whether it reaches its floor, in the year or in the round.
      required:
      - grouping
      - group
      - cases
      - unplaced
      - expected_employed
      - lottery
      - year_share
      - met
    RoundSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Round'
      required:
      - count
      - next
      - results
    RowFault:
      type: object
      properties:
        column:
          type: string
        value:
          type: string
        message:
          type: string
        remedy:
          type: string
        rows:
          type: array
          items:
            type: integer
        more_rows:
          type: integer
          description: How many further rows have it.
      required:
      - column
      - value
      - message
      - remedy
      - rows
      - more_rows
    Rules:
      type: object
      properties:
        max_fill_percent:
          type: integer
          description: Of each affiliate's approved capacity for the year.
        min_fill_percent:
          type: integer
          description: What this round must bring each affiliate up to.
        supports:
          type: array
          items:
            enum:
            - language
            - nationality
            - single_parent
            - large_family
            - medical
            - supplied
            type: string
          description: The kinds that an affiliate must offer.
        min_avg_size:
          type:
          - number
          - 'null'
          format: double
        case_score:
          enum:
          - sum
          - max
          - min
          - mean
          type: string
          description: How its adults' chances of work make up a case's score.
        priority:
          enum:
          - people
          - employment
          type: string
        plan_ahead:
          type: boolean
          description: Save scarce places for the rest of the year.
        pacing:
          type: boolean
        own_supports_off:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: The ids of the agency's own supports that this round ignores.
        floor_groupings:
          type: array
          items:
            type: string
            maxLength: 100
          description: 'Each group in these has a floor: family_size, single_parents, origin, women, medical_needs,
            weak_prospects, or own_ and the key of a field of cases or members that is a yes or no or
            has choices.'
        group_floor_percent:
          type: integer
          description: A floor's share of the group's lottery. 0 only reports.
        keep_percent:
          type: integer
          description: Of the best predicted score, kept while wishes are met.
      required:
      - max_fill_percent
      - min_fill_percent
      - supports
      - min_avg_size
      - case_score
      - priority
      - plan_ahead
      - pacing
      - own_supports_off
      - floor_groupings
      - group_floor_percent
      - keep_percent
    RulesChangeRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The round's, as you last read it.
        max_fill_percent:
          type: integer
          maximum: 300
          minimum: 1
          description: Of each affiliate's approved capacity for the year.
        min_fill_percent:
          type: integer
          maximum: 300
          minimum: 0
          description: What this round must bring each affiliate up to.
        supports:
          type: array
          items:
            enum:
            - language
            - nationality
            - single_parent
            - large_family
            - medical
            - supplied
            type: string
          description: The kinds that an affiliate must offer.
          maxItems: 100
        min_avg_size:
          type:
          - number
          - 'null'
          format: double
          maximum: 20
          minimum: 1
        case_score:
          enum:
          - sum
          - max
          - min
          - mean
          type: string
          description: How its adults' chances of work make up a case's score.
        priority:
          enum:
          - people
          - employment
          type: string
        plan_ahead:
          type: boolean
          description: Save scarce places for the rest of the year.
        pacing:
          type: boolean
        own_supports_off:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: The ids of the agency's own supports that this round ignores.
          maxItems: 100
        floor_groupings:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          description: 'Each group in these has a floor: family_size, single_parents, origin, women, medical_needs,
            weak_prospects, or own_ and the key of a field of cases or members that is a yes or no or
            has choices.'
          maxItems: 100
        group_floor_percent:
          type: integer
          maximum: 200
          minimum: 0
          description: A floor's share of the group's lottery. 0 only reports.
        keep_percent:
          type: integer
          maximum: 100
          minimum: 0
          description: Of the best predicted score, kept while wishes are met.
      required:
      - revision
      additionalProperties: false
    Run:
      type: object
      properties:
        status:
          enum:
          - optimal
          - feasible
          - infeasible
          - timeout
          type: string
        gap:
          type:
          - number
          - 'null'
          format: double
          description: The proven share by which employment, the last goal, may fall short.
        unproven:
          type:
          - array
          - 'null'
          items:
            type: string
          description: The goals that were not proven, such as `people` or `days_waited`. Null if the
            run stopped early and did not record which.
        diagnosis:
          type: array
          items:
            type: string
          description: Why there is no solution, if there is none.
      required:
      - status
      - gap
      - unproven
      - diagnosis
    SavedTravel:
      type: object
      properties:
        result:
          $ref: '#/components/schemas/FamilyTravel'
        warnings:
          type: array
          items:
            type: string
          description: 'What this request saved that may be a slip, such as an arrival before the allocation.
            For people: the wording may change.'
      required:
      - result
      - warnings
    Score:
      type: object
      properties:
        affiliate:
          type: integer
        score:
          type: number
          format: double
          description: The predicted number employed.
      required:
      - affiliate
      - score
    Scorer:
      type: object
      properties:
        id:
          type: integer
        number:
          type: integer
        state:
          enum:
          - candidate
          - active
          - retired
          type: string
        synthetic:
          type: boolean
          description: It learned from no real people.
        kind:
          type: string
        outcome:
          type: string
          description: The key of the outcome that it learned.
        people:
          type: integer
          description: How many outcomes it learned from.
        left_out:
          type: array
          items:
            type: string
        own_fields:
          type: array
          items:
            type: string
          readOnly: true
          description: The keys of the fields that were ticked.
        host_languages:
          type: array
          items:
            type: string
          description: Those that it learned with, and still scores by.
        language_warning:
          type: string
          description: Empty unless the agency's are now others.
        tells_affiliates_apart:
          type: boolean
          description: Better than chance does.
        set_aside:
          type: array
          items:
            $ref: '#/components/schemas/UnevenReporter'
          description: Affiliates that reported unevenly, and earn nothing by their record.
        trained_by:
          oneOf:
          - $ref: '#/components/schemas/Named'
          - type: 'null'
        trained_at:
          type: string
          format: date-time
        activated_at:
          type:
          - string
          - 'null'
          format: date-time
        compared_with:
          type:
          - integer
          - 'null'
        comparison:
          oneOf:
          - $ref: '#/components/schemas/Comparison'
          - type: 'null'
        drift:
          type: array
          items:
            type: string
          readOnly: true
          description: Warnings from the last check.
        drift_checked_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - id
      - number
      - state
      - synthetic
      - kind
      - outcome
      - people
      - left_out
      - own_fields
      - host_languages
      - language_warning
      - tells_affiliates_apart
      - set_aside
      - trained_by
      - trained_at
      - activated_at
      - compared_with
      - comparison
      - drift
      - drift_checked_at
    ScorerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Scorer'
      required:
      - count
      - next
      - results
    ScorerReport:
      type: object
      properties:
        report:
          type: object
          additionalProperties: {}
          description: As stored. Its form may change with the method.
      required:
      - report
    Seat:
      type: object
      properties:
        case:
          type: integer
        number:
          type: string
        size:
          type: integer
        affiliate:
          type:
          - integer
          - 'null'
          description: Null is unplaced.
        score:
          type:
          - number
          - 'null'
          format: double
          description: The predicted number employed there.
        wish_rank:
          type:
          - integer
          - 'null'
          description: 1 if the affiliate is the family's first choice, and so on. Null if it is not among
            its wishes, and for those who may not read cases.
        locked:
          type: boolean
        advised:
          type: boolean
          description: Whether Annie has made a recommendation.
        recommended:
          type:
          - integer
          - 'null'
        overridden:
          type: boolean
        why_unplaced:
          oneOf:
          - $ref: '#/components/schemas/Unplaced'
          - type: 'null'
      required:
      - case
      - number
      - size
      - affiliate
      - score
      - wish_rank
      - locked
      - advised
      - recommended
      - overridden
      - why_unplaced
    SeatReasons:
      type: object
      properties:
        sentences:
          type: array
          items:
            type: string
          description: One or two, for staff. They may name an exclusion.
        by_person:
          type: boolean
          description: Whether the place is an override.
        changed_since:
          type: boolean
          description: Whether the round has changed since Annie chose it.
        kind:
          type:
          - string
          - 'null'
          description: 'What spoke for the place: tie, lock, cross_reference, against_rules, only_place,
            only_room, best_score, equal_scores, wish, score_over_wish, case_score, saves_places, needs_arrivals,
            least_fill, average_size, group_floor, small_difference, unexplained. More may be added. Null
            for an override, or where the reasons are erased or withheld.'
        alternative:
          type:
          - integer
          - 'null'
          description: The best other affiliate.
        why_not:
          type:
          - string
          - 'null'
          description: 'What stood against that: excluded, unsupported, average_size, no_places, full,
            full_of_fixed, full_to_place_all, full_for_scores, full_for_wishes, full_for_group, full_for_year,
            outweighed, no_better, or a later word.'
      required:
      - sentences
      - by_person
      - changed_since
      - kind
      - alternative
      - why_not
    Section:
      type: object
      properties:
        title:
          type: string
        rows:
          type: array
          items:
            type: object
            additionalProperties: {}
          description: 'For people to read: its words may change.'
      required:
      - title
      - rows
    SectionList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Section'
      required:
      - results
    SeenRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The round's, as you last read it.
      required:
      - revision
      additionalProperties: false
    Service:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        rule:
          enum:
          - members
          - learners
          - case
          - supplied
          - people_if
          - cases_if
          - total
          type: string
        age_from:
          type:
          - integer
          - 'null'
        age_to:
          type:
          - integer
          - 'null'
        field:
          type: string
          description: '`own_` and a field''s key, or one of nationality, sex, education, size, single_parent.
            Empty unless the rule reads one.'
        values:
          type: array
          items:
            type: string
          description: 'Those that count: choices'' keys, `yes` or `no`, or ISO 3166 alpha-3 codes.'
        at_least:
          type:
          - number
          - 'null'
          format: double
        at_most:
          type:
          - number
          - 'null'
          format: double
        description:
          type: string
          description: How a case's need follows from its members.
        retired:
          type: boolean
        revision:
          type: integer
          readOnly: true
      required:
      - id
      - name
      - rule
      - age_from
      - age_to
      - field
      - values
      - at_least
      - at_most
      - description
      - retired
      - revision
    ServiceChangeRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 60
        rule:
          enum:
          - members
          - learners
          - case
          - supplied
          - people_if
          - cases_if
          - total
          type: string
        age_from:
          type:
          - integer
          - 'null'
          maximum: 120
          minimum: 0
        age_to:
          type:
          - integer
          - 'null'
          maximum: 120
          minimum: 0
        field:
          type: string
          description: '`own_` and a field''s key, or one of nationality, sex, education, size, single_parent.'
          maxLength: 60
        values:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: 'Those that count: choices'' keys, `yes` or `no`, or ISO 3166 alpha-3 codes.'
          maxItems: 300
        at_least:
          type:
          - number
          - 'null'
          format: double
          description: For a number field.
        at_most:
          type:
          - number
          - 'null'
          format: double
          description: For a number field.
        retired:
          type: boolean
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
      required:
      - revision
      additionalProperties: false
    ServiceSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Service'
      required:
      - count
      - next
      - results
    Settings:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        synthetic:
          type: boolean
          description: Its data describes no real people.
        time_zone:
          type: string
        fiscal_year_starts:
          type: integer
          description: The month, from 1 to 12.
        working_age_from:
          type: integer
        working_age_to:
          type: integer
        large_family_size:
          type: integer
        outcome_days:
          type: integer
        host_languages:
          type: array
          items:
            type: string
          description: Spoken where the agency settles families.
        max_fill_percent:
          type: integer
          readOnly: true
          description: Of approved capacity.
        min_fill_percent:
          type: integer
          readOnly: true
          description: To be reached by the year's end.
        floor_groupings:
          type: array
          items:
            type: string
          description: The groupings in which new rounds give each group a floor.
        group_floor_percent:
          type: integer
          description: A floor's share of the group's lottery.
        keep_percent:
          type: integer
          description: Of the best score, kept while wishes are met.
        allow_self_approval:
          type: boolean
        keeps_names:
          type: boolean
          description: Whether members have names and contact details.
        override_reasons:
          type: array
          items:
            type: string
        uses_referrals:
          type: boolean
          description: Whether pages and the trail speak of referrals.
        referral_days:
          type: integer
          description: How long an affiliate has to answer a referral.
        require_two_step:
          type: boolean
        objection_contact:
          type: string
          description: Printed on a family's page. Empty is the usual words.
        date_order:
          enum:
          - mdy
          - dmy
          - ''
          type: string
          description: How to read a file that leaves it open. Empty means ask.
        country_scheme:
          enum:
          - fips
          - iso
          - unhcr
          - ''
          type: string
          description: How to read a file that leaves it open. Empty means ask.
        revision:
          type: integer
          readOnly: true
      required:
      - id
      - name
      - synthetic
      - time_zone
      - fiscal_year_starts
      - working_age_from
      - working_age_to
      - large_family_size
      - outcome_days
      - host_languages
      - max_fill_percent
      - min_fill_percent
      - floor_groupings
      - group_floor_percent
      - keep_percent
      - allow_self_approval
      - keeps_names
      - override_reasons
      - uses_referrals
      - referral_days
      - require_two_step
      - objection_contact
      - date_order
      - country_scheme
      - revision
    SettingsChangeRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
        name:
          type: string
          minLength: 1
          maxLength: 150
        time_zone:
          type: string
          minLength: 1
          maxLength: 64
        fiscal_year_starts:
          type: integer
          maximum: 12
          minimum: 1
        working_age_from:
          type: integer
          maximum: 30
          minimum: 14
        working_age_to:
          type: integer
          maximum: 99
          minimum: 40
        large_family_size:
          type: integer
          maximum: 30
          minimum: 2
        outcome_days:
          type: integer
          maximum: 1000
          minimum: 1
        uses_referrals:
          type: boolean
        referral_days:
          type: integer
          maximum: 365
          minimum: 1
        host_languages:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          description: By name, such as French. A change recounts every case's language learners.
          maxItems: 6
          minItems: 1
        max_fill_percent:
          type: integer
          maximum: 300
          minimum: 100
        min_fill_percent:
          type: integer
          maximum: 100
          minimum: 0
        floor_groupings:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          description: 'Each group in these has a floor: family_size, single_parents, origin, women, medical_needs,
            weak_prospects, or own_ and the key of a field of cases or members that is a yes or no or
            has choices.'
          maxItems: 100
        group_floor_percent:
          type: integer
          maximum: 200
          minimum: 0
        keep_percent:
          type: integer
          maximum: 100
          minimum: 0
        override_reasons:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          maxItems: 30
          minItems: 1
        objection_contact:
          type: string
          maxLength: 1000
        date_order:
          enum:
          - mdy
          - dmy
          - ''
          type: string
          description: How to read a file that leaves it open. Empty means ask.
        country_scheme:
          enum:
          - fips
          - iso
          - unhcr
          - ''
          type: string
          description: How to read a file that leaves it open. Empty means ask.
      required:
      - revision
      additionalProperties: false
    SheetFact:
      type: object
      properties:
        label:
          type: string
        value:
          type: string
      required:
      - label
      - value
    SheetMember:
      type: object
      properties:
        seq:
          type: integer
        title:
          type: string
          description: Their name, if the agency keeps names, or their relationship.
        facts:
          type: array
          items:
            $ref: '#/components/schemas/SheetFact'
      required:
      - seq
      - title
      - facts
    SpellingRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        affiliate:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      required:
      - affiliate
      - name
      additionalProperties: false
    SuppliedScoreRequest:
      type: object
      properties:
        affiliate:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        score:
          type: number
          format: double
          maximum: 1000000
          minimum: 0
      required:
      - affiliate
      - score
      additionalProperties: false
    SuppliedScoresRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        scores:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/SuppliedScoreRequest'
          description: Null leaves it to the scorer.
          maxItems: 5000
          minItems: 1
      required:
      - revision
      - scores
      additionalProperties: false
    Support:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        field:
          type: string
          description: '`own_` and a field''s key, or one of nationality, sex, education, size, single_parent.'
        values:
          type: array
          items:
            type: string
          description: 'Those that count: choices'' keys, `yes` or `no`, or ISO 3166 alpha-3 codes.'
        offered_in:
          type: string
          description: The key of the field on affiliates that holds what each offers.
        retired:
          type: boolean
        revision:
          type: integer
      required:
      - id
      - name
      - field
      - values
      - offered_in
      - retired
      - revision
    SupportChangeRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 60
        values:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          description: 'Those that count: choices'' keys, `yes` or `no`, or ISO 3166 alpha-3 codes.'
          maxItems: 300
        retired:
          type: boolean
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: As you last read it.
      required:
      - revision
      additionalProperties: false
    SupportSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Support'
      required:
      - count
      - next
      - results
    Table:
      type: object
      properties:
        key:
          type: string
        title:
          type: string
        columns:
          type: array
          items:
            type: string
          description: Headings for people to read, which may change.
        rows:
          type: array
          items:
            type: array
            items: {}
          description: Text and numbers. Null is not known, or too few to show.
      required:
      - key
      - title
      - columns
      - rows
    TableList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Table'
      required:
      - results
    Task:
      type: object
      properties:
        id:
          type: integer
        case:
          type: integer
        affiliate:
          type: integer
        item:
          type: integer
        title:
          type: string
        state:
          enum:
          - open
          - done
          - not_needed
          type: string
        due_on:
          type:
          - string
          - 'null'
          format: date
          description: Null until there is a travel or arrival date.
        ticked_at:
          type:
          - string
          - 'null'
          format: date-time
        ticked_by_agency:
          type: boolean
          description: An officer ticked it.
      required:
      - id
      - case
      - affiliate
      - item
      - title
      - state
      - due_on
      - ticked_at
      - ticked_by_agency
    TaskMarkRequest:
      type: object
      properties:
        state:
          enum:
          - open
          - done
          - not_needed
          type: string
      required:
      - state
      additionalProperties: false
    TaskSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Task'
      required:
      - count
      - next
      - results
    TieRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 10000
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        affiliate:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Null makes the case free.
      required:
      - affiliate
      - revision
      additionalProperties: false
    Token:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        user:
          $ref: '#/components/schemas/Named'
        read_only:
          type: boolean
        state:
          enum:
          - active
          - expired
          - revoked
          - ended
          type: string
        created_at:
          type: string
          format: date-time
        expires_at:
          type: string
          format: date-time
        used_at:
          type:
          - string
          - 'null'
          format: date-time
          description: To within ten minutes.
      required:
      - id
      - name
      - user
      - read_only
      - state
      - created_at
      - expires_at
      - used_at
    TokenSerializerPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Token'
      required:
      - count
      - next
      - results
    TradeOff:
      type: object
      properties:
        current:
          type: boolean
          description: False once the round has changed, or if there is none.
        cases:
          type: integer
          description: Those that had wishes when it was worked out.
        points:
          type: array
          items:
            $ref: '#/components/schemas/TradeOffPoint'
      required:
      - current
      - cases
      - points
    TradeOffPoint:
      type: object
      properties:
        keep_percent:
          type:
          - integer
          - 'null'
          description: Null ignores wishes.
        first_choices:
          type: integer
        other_choices:
          type: integer
          description: Cases that are placed at a later choice.
        wish_points:
          type: number
          format: double
        expected_employed:
          type: number
          format: double
          description: Predicted, in this round.
        for_later_families:
          type: number
          format: double
          description: The predicted change from ignoring wishes. 0 unless the round plans ahead.
        proven:
          type: boolean
          description: False if the solver stopped early.
      required:
      - keep_percent
      - first_choices
      - other_choices
      - wish_points
      - expected_employed
      - for_later_families
      - proven
    TrailCheck:
      type: object
      properties:
        id:
          type: integer
        at:
          type: string
          format: date-time
        entries:
          type: integer
          description: How many were found to be sound.
        broken_at:
          type:
          - integer
          - 'null'
          description: Null if the trail is whole.
        cause:
          type: string
        checkpoint_length:
          type:
          - integer
          - 'null'
      required:
      - id
      - at
      - entries
      - broken_at
      - cause
      - checkpoint_length
    TrailCheckPage:
      type: object
      properties:
        count:
          type: integer
          description: On all pages together.
        next:
          type:
          - string
          - 'null'
          description: The next page's address, if there is one.
        results:
          type: array
          items:
            $ref: '#/components/schemas/TrailCheck'
      required:
      - count
      - next
      - results
    TrainingRequest:
      type: object
      properties:
        leave_out:
          type: array
          items:
            enum:
            - age
            - sex
            - origin
            - education
            - english
            - languages
            - conditions
            - principal
            - single_parent
            - case_size
            - children
            - urgent
            type: string
          description: What it must not use. Unless given, whatever the active scorer leaves out.
          maxItems: 100
        own_fields:
          type: array
          items:
            type: string
            minLength: 1
          description: The keys of the agency's fields to learn from. Unless given, the active scorer's.
          maxItems: 100
      additionalProperties: false
    TransferRequest:
      type: object
      properties:
        note:
          type: string
          default: ''
          maxLength: 10000
        reason:
          type: string
          minLength: 1
          description: One of the agency's `override_reasons`. Without it, `note` is needed.
          maxLength: 100
        revision:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The case's, as you last read it.
        to:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        accepted:
          type: array
          items:
            type: string
            minLength: 1
          description: 'For a supervisor: the message of each obstacle, word for word, from `fits`.'
          maxItems: 1000
      required:
      - revision
      - to
      additionalProperties: false
    TravelRequest:
      type: object
      properties:
        flight:
          type: string
          maxLength: 40
        airport:
          type: string
          maxLength: 80
        time:
          type:
          - string
          - 'null'
          format: time
          description: The time of landing, local to the airport and with no zone.
        cases:
          type: array
          items:
            type: integer
            maximum: 9007199254740991
            minimum: 1
            format: int64
          description: Any in the wrong state are passed over, unless all are.
          maxItems: 20000
          minItems: 1
        note:
          type: string
          default: ''
          maxLength: 10000
        day:
          type:
          - string
          - 'null'
          format: date
          description: Null removes the date, and any flight.
      required:
      - cases
      - day
      additionalProperties: false
    UnevenReporter:
      type: object
      properties:
        affiliate:
          type: integer
        due:
          type: integer
          description: Adults in free cases whose outcome was due at training.
        missing:
          type: integer
          description: How many of those had none.
      required:
      - affiliate
      - due
      - missing
    UnknownWord:
      type: object
      properties:
        vocabulary:
          type: string
        word:
          type: string
        hint:
          type: string
        column:
          type: string
          description: Where it is first met, with `row`.
        row:
          type: integer
        count:
          type: integer
          description: How many cells hold it.
        meaning:
          type:
          - string
          - 'null'
          description: Null until the agency has said.
      required:
      - vocabulary
      - word
      - hint
      - column
      - row
      - count
      - meaning
    Unplaced:
      type: object
      properties:
        message:
          type: string
        remedy:
          type: string
      required:
      - message
      - remedy
    Vocabulary:
      type: object
      properties:
        key:
          type: string
        title:
          type: string
        meanings:
          type: object
          additionalProperties:
            type: string
          description: What a word can mean, with labels.
      required:
      - key
      - title
      - meanings
    VocabularyList:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Vocabulary'
      required:
      - results
    Wish:
      type: object
      properties:
        affiliate:
          type: integer
        rank:
          type: integer
          description: 1 is a first choice. Places that are liked equally share a rank.
        obstacles:
          type: array
          items:
            $ref: '#/components/schemas/Obstacle'
          description: What stands against it, other than a lack of room.
      required:
      - affiliate
      - rank
      - obstacles
    WishesMet:
      type: object
      properties:
        cases:
          type: integer
          description: Those that have wishes.
        first_choices:
          type: integer
        other_choices:
          type: integer
          description: Cases that are placed at a later choice.
        wish_points:
          type: number
          format: double
          description: A case at its choice of rank r earns 1/r.
      required:
      - cases
      - first_choices
      - other_choices
      - wish_points
    WordMeaningRequest:
      type: object
      properties:
        vocabulary:
          type: string
          minLength: 1
          maxLength: 60
        word:
          type: string
          minLength: 1
          maxLength: 300
        meaning:
          type:
          - string
          - 'null'
          minLength: 1
          description: One of its vocabulary's. Null forgets the word.
          maxLength: 100
      required:
      - meaning
      - vocabulary
      - word
      additionalProperties: false
    WordMeaningsRequest:
      type: object
      properties:
        words:
          type: array
          items:
            $ref: '#/components/schemas/WordMeaningRequest'
          maxItems: 100
          minItems: 1
      required:
      - words
      additionalProperties: false
  securitySchemes:
    token:
      type: http
      scheme: bearer
