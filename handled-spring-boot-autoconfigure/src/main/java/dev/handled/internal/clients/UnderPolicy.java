package dev.handled.internal.clients;

/** Marks a request that a policy governs, for the client below. */
public final class UnderPolicy {

    /** A reactive connector passes a request's attributes on. */
    public static final String ATTRIBUTE = UnderPolicy.class.getName();

    /** A blocking request factory does not. */
    public static final ThreadLocal<Boolean> ON_THIS_THREAD = ThreadLocal.withInitial(() -> false);

    private UnderPolicy() {}
}
