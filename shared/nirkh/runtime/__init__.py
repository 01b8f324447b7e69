"""What a service is, and how each batch of its messages takes effect once. It imports no service.

An input goes down this list. A *lane* is one service's work on one partition: it keeps an account's messages in order.

    pending_rows      rows of files wait here for their day
    intake            writes inputs and day *ticks* to the *outbox*, the table of messages still to be delivered
    embedded/         delivers straight from the outbox, on SQLite
    cluster/          or relays the outbox to Kafka, from which Faust workers deliver it
    stage             takes a lane's batch in one transaction; `sequence_check` drops resends and notices gaps
    service           the handler that each service writes, which sends `messages` to the next
    store/            where state, offsets and outgoing messages commit together

Commands and the gateway use `system` (either runner), `views`, `holds` and `retry`. `monitoring/` serves operators.
Of the library it may import the model, the catalogue and the billing rules.
"""

__all__: list[str] = []
