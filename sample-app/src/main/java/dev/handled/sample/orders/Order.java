package dev.handled.sample.orders;

import org.jspecify.annotations.Nullable;

record Order(
        long id,
        String reference,
        String postcode,
        int grams,
        @Nullable String trackingCode,
        @Nullable String holdReason) {}
