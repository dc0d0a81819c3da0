package dev.handled.sample.carrier;

import dev.handled.retry.Retrier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** The carrier's API. It has no error handling of its own. */
@Component
public class Carrier {

    record Parcel(String postcode, int grams) {}

    record Label(String trackingCode) {}

    private final RestClient client;
    private final Retrier retrier;

    Carrier(RestClient.Builder builder, Retrier retrier, Environment environment, ObjectProvider<CarrierStub> stub) {
        String url = environment.getProperty("shipping.carrier.url");
        this.client =
                builder.baseUrl(url != null ? url : stub.getObject().url()).build();
        this.retrier = retrier;
    }

    /** Returns the tracking code. A label costs money, so the call is not declared idempotent. */
    public String buyLabel(String postcode, int grams) {
        return retrier.call(() -> client.post()
                        .uri("/labels")
                        .body(new Parcel(postcode, grams))
                        .retrieve()
                        .requiredBody(Label.class))
                .trackingCode();
    }
}
