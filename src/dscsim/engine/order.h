/* What a person at a live station can tell a procedure that is under way to do. */
#ifndef DSCSIM_ENGINE_ORDER_H
#define DSCSIM_ENGINE_ORDER_H

#include "call/call.h"

enum order_kind {
    ORDER_ACK,
    ORDER_UNABLE,
    ORDER_RELAY,
    ORDER_RESEND,
    ORDER_PAUSE,
    ORDER_CANCEL,
    ORDER_END,
    ORDER_KINDS
};

/* A set of kinds. */
#define MAY(kind) (1U << (kind))

struct order {
    enum order_kind kind;
    bool at_once;              /* without waiting for the time that the procedure prescribes */
    dsc_symbol reason;         /* for ORDER_UNABLE */
    dsc_symbol mode;           /* for ORDER_ACK: another first telecommand, or 0 */
    struct dsc_element rx, tx; /* and another working channel, or none */
};

#endif
