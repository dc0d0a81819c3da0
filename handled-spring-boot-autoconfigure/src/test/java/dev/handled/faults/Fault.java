package dev.handled.faults;

/** What a {@link Line} does to one call. */
enum Fault {
    REFUSED,
    CUT_BEFORE_REQUEST,
    STALLED_BEFORE_REQUEST,
    CUT_AFTER_REQUEST,
    RESET_AFTER_REQUEST,
    STALLED_AFTER_REQUEST,
    CUT_WITHIN_REPLY,
    STALLED_WITHIN_REPLY;

    boolean stalls() {
        return name().startsWith("STALLED");
    }

    boolean comesAfterTheWork() {
        return this != REFUSED && !name().endsWith("BEFORE_REQUEST");
    }
}
