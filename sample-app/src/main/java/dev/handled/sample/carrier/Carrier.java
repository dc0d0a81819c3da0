package dev.handled.sample.carrier;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** The carrier's API. It has no error handling of its own: {@code handled.clients} retries its calls and holds them back. */
@Component
public class Carrier {

    record Parcel(String postcode, int grams) {}

    record Label(String trackingCode) {}

    private final RestClient client;

    Carrier(RestClient.Builder builder, Environment environment, ObjectProvider<CarrierStub> stub) {
        String url = environment.getProperty("shipping.carrier.url");
        this.client =
                builder.baseUrl(url != null ? url : stub.getObject().url()).build();
    }

    /** Returns the tracking code. A label costs money, so the call has no Idempotency-Key and is never repeated once it may have arrived. */
    public String buyLabel(String postcode, int grams) {
        return client.post()
                .uri("/labels")
                .body(new Parcel(postcode, grams))
                .retrieve()
                .requiredBody(Label.class)
                .trackingCode();
    }
}
