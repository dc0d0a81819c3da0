package dev.handled.sample;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.Optional;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The sample on a real port. Each failure that it answers is checked against its own OpenAPI document. */
final class Shop implements AutoCloseable {

    record Reply(int status, Optional<String> retryAfter, JsonNode body) {
        String text(String member) {
            return body.path(member).asString("");
        }
    }

    private final HttpClient client = HttpClient.newHttpClient();
    private final ConfigurableApplicationContext context;
    final Schema problem;

    Shop(String... arguments) {
        context = new SpringApplicationBuilder(ShippingApplication.class)
                .properties("server.port=0", "server.address=127.0.0.1", "server.shutdown=immediate")
                .run(arguments);
        problem = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(get("/v3/api-docs")
                        .body()
                        .required("components")
                        .required("schemas")
                        .required("HandledProblem"));
    }

    Reply get(String path) {
        return send(request(path));
    }

    Reply post(String path, String json) {
        return send(request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    Reply place(String reference, String postcode, int grams) {
        return post(
                "/orders",
                JsonMapper.shared()
                        .writeValueAsString(Map.of("reference", reference, "postcode", postcode, "grams", grams)));
    }

    Reply ship(Reply order) {
        return post("/orders/" + order.text("id") + "/shipment", "");
    }

    String address() {
        return "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(address() + path));
    }

    private Reply send(HttpRequest.Builder request) {
        HttpResponse<String> response = client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        Reply reply = new Reply(
                response.statusCode(),
                response.headers().firstValue("Retry-After"),
                JsonMapper.shared().readTree(response.body()));
        if (reply.status() >= 400) {
            assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
            assertThat(problem.validate(reply.body())).isEmpty();
        }
        return reply;
    }

    @Override
    public void close() {
        context.close();
    }
}
