package dev.handled.sample;

import io.github.bucket4j.ConsumptionProbe;

/** A client has used up its requests. It is expected and frequent, so it records no stack trace. */
final class QuotaException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final transient ConsumptionProbe probe;
    private final long limit;

    QuotaException(ConsumptionProbe probe, long limit) {
        super("The quota of " + limit + " requests is spent", null, false, false);
        this.probe = probe;
        this.limit = limit;
    }

    ConsumptionProbe probe() {
        return probe;
    }

    long limit() {
        return limit;
    }
}
