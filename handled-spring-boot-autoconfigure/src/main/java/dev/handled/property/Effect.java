package dev.handled.property;

/**
 * Whether a failed call may have done its work. That trying again can help is one fact, and that it is safe is this one.
 * The outermost link that states an effect decides.
 */
public enum Effect {
    /** The call never left, or was turned away before it began. */
    NONE,
    /** The call was cut off, and may have done its work. Only what is idempotent may be tried again. */
    UNKNOWN
}
