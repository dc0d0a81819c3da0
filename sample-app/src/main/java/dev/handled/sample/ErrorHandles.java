package dev.handled.sample;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.handles.resilience.Bucket4jLimits;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.UpstreamError;
import dev.handled.sample.orders.HoldReason;
import dev.handled.sample.orders.OrderException.AlreadyShipped;
import dev.handled.sample.orders.OrderException.OrderMissing;
import dev.handled.sample.orders.OrderException.TooHeavy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.client.RestClientResponseException;

/**
 * What the application's failures mean. A duplicate reference, invalid input and the carrier's rate limit are missing
 * here because the built-in handles answer them.
 */
@Configuration(proxyBeanMethods = false)
class ErrorHandles {

    @Bean
    Handle<RateLimit> quota() {
        return Handle.on(QuotaException.class, e -> Bucket4jLimits.of(e.probe()).withQuota(e.limit(), 0));
    }

    @Bean
    Handle<Problem> missingOrder() {
        return Handle.on(
                OrderMissing.class,
                e -> Problem.of(ErrorKind.NOT_FOUND).code("order_missing").message("No order " + e.id()));
    }

    @Bean
    Handle<Problem> alreadyShipped() {
        return Handle.on(
                AlreadyShipped.class,
                e -> Problem.of(ErrorKind.CONFLICT)
                        .code("already_shipped")
                        .extension("trackingCode", e.trackingCode()));
    }

    @Bean
    Handle<Problem> tooHeavy() {
        return Handle.on(
                TooHeavy.class,
                e -> Problem.of(ErrorKind.RULE_VIOLATED)
                        .code("too_heavy")
                        .message("Split the order into lighter parcels")
                        .extension("maxGrams", e.maxGrams()));
    }

    /** Of all that the carrier can say, only this is our caller's business. The service reads the hold reason. */
    @Bean
    Handle<Problem> unservedPostcode(HandleRegistry registry) {
        return Handle.on(
                RestClientResponseException.class,
                e -> registry.handle(e, UpstreamError.class)
                        .flatMap(UpstreamError::code)
                        .filter("unserved_postcode"::equals)
                        .map(code -> Problem.of(ErrorKind.RULE_VIOLATED)
                                .code("undeliverable")
                                .message("We cannot deliver to this postcode")
                                .with(new HoldReason("The carrier does not serve the postcode")))
                        .orElse(null));
    }
}
