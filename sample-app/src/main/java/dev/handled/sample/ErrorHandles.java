package dev.handled.sample;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.catalog.ProblemEnum;
import dev.handled.catalog.ProblemType;
import dev.handled.handles.resilience.Bucket4jLimits;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.UpstreamError;
import dev.handled.sample.orders.HoldReason;
import dev.handled.sample.orders.OrderException.AlreadyShipped;
import dev.handled.sample.orders.OrderException.OrderMissing;
import dev.handled.sample.orders.OrderException.TooHeavy;
import dev.handled.sample.orders.OrderException.Undeliverable;
import dev.handled.sample.orders.ParcelError;
import dev.handled.sample.orders.ParcelException;
import java.util.Locale;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.web.client.RestClientResponseException;

/**
 * What the application's failures mean. Invalid input and the carrier's rate limit are missing
 * here because the built-in handles answer them.
 */
@Configuration(proxyBeanMethods = false)
class ErrorHandles {

    @Bean
    Handle<RateLimit> quota() {
        return Handle.on(QuotaException.class, e -> Bucket4jLimits.of(e.probe()).withQuota(e.limit(), 0));
    }

    @Bean
    ProblemType<OrderMissing> missingOrder() {
        return ProblemType.of(OrderMissing.class, ErrorKind.NOT_FOUND)
                .code("order_missing")
                .message("No order {id}")
                .description("No order has this id.");
    }

    @Bean
    ProblemType<AlreadyShipped> alreadyShipped() {
        return ProblemType.of(AlreadyShipped.class, ErrorKind.CONFLICT)
                .code("already_shipped")
                .members("trackingCode")
                .description("The order has left already, and can be followed by its tracking code.");
    }

    @Bean
    ProblemType<TooHeavy> tooHeavy() {
        return ProblemType.of(TooHeavy.class, ErrorKind.RULE_VIOLATED)
                .code("too_heavy")
                .message("Split the order into lighter parcels")
                .members("maxGrams")
                .description("The parcel weighs more than the carrier takes.");
    }

    @Bean
    ProblemType<Undeliverable> undeliverable() {
        return ProblemType.of(Undeliverable.class, ErrorKind.RULE_VIOLATED)
                .code("undeliverable")
                .message("We cannot deliver to this postcode")
                .description("The carrier does not go there. The order is put on hold.");
    }

    @Bean
    Handle<Problem> parcelErrors() {
        return ProblemEnum.ofStatusCode(ParcelError.class, ParcelError::status)
                .code(error -> error.name().toLowerCase(Locale.ROOT))
                .message(ParcelError::message)
                .carriedBy(ParcelException.class, ParcelException::error)
                .arguments(ParcelException::arguments);
    }

    /** A built-in handle gives the same answer. This one puts it in the OpenAPI document. */
    @Bean
    ProblemType<DuplicateKeyException> duplicateReference() {
        return ProblemType.of(DuplicateKeyException.class, ErrorKind.ALREADY_EXISTS)
                .description("Another order has this reference.");
    }

    /** Of all that the carrier can say, only this is our caller's business. The service asks for the reason. */
    @Bean
    Handle<HoldReason> unservedPostcode(HandleRegistry registry) {
        return Handle.on(
                RestClientResponseException.class,
                e -> registry.handle(e, UpstreamError.class)
                        .flatMap(UpstreamError::code)
                        .filter("unserved_postcode"::equals)
                        .map(code -> new HoldReason("The carrier does not serve the postcode"))
                        .orElse(null));
    }
}
