package dev.handled.handles.upstream;

import com.stripe.exception.ApiConnectionException;
import com.stripe.exception.StripeException;
import com.stripe.model.StripeError;
import dev.handled.Handle;
import dev.handled.property.Problem;
import java.util.Objects;
import java.util.Optional;

/** Stripe's SDK. */
final class StripeErrors {

    private StripeErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(StripeException.class, error -> {
            int status = Objects.requireNonNullElse(error.getStatusCode(), 0);
            if (status < 300) {
                // Without a status, other exceptions mean a missing API key or a bad webhook signature, not a failed
                // call.
                return status > 0 || error instanceof ApiConnectionException ? UpstreamRule.noReply(error) : null;
            }
            Optional<StripeError> stripeError = Optional.ofNullable(error.getStripeError());
            UpstreamHeaders headers = UpstreamHeaders.of(stripeError
                    .map(StripeError::getLastResponse)
                    .map(response -> response.headers().map().entrySet())
                    .orElse(null));
            return rule.of(UpstreamResponse.sdk(
                    status,
                    headers,
                    "",
                    Optional.ofNullable(error.getCode()),
                    stripeError.map(StripeError::getMessage)));
        });
    }
}
