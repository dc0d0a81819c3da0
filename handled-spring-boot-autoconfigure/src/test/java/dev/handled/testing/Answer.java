package dev.handled.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a client received. */
public record Answer(HttpResponse<String> response) {

    public int status() {
        return response.statusCode();
    }

    public String body() {
        return response.body();
    }

    public List<String> header(String name) {
        return response.headers().allValues(name);
    }

    public JsonNode json() {
        return JsonMapper.shared().readTree(body());
    }

    /** Checks what holds for every problem. */
    public Answer isProblem(int status, String code) {
        assertThat(status()).as(body()).isEqualTo(status);
        assertThat(header("Content-Type")).as(body()).containsExactly("application/problem+json");
        assertThat(header("Cache-Control")).containsExactly("no-store");
        assertThat(json().path("status").asInt()).isEqualTo(status);
        assertThat(json().path("code").asString()).isEqualTo(code);
        assertThat(json().has("errorId")).isEqualTo(status >= 500);
        return this;
    }

    /** Returns the body with single quotes, and without the id that differs each time. */
    public String stableBody() {
        return body().replaceAll(",\"errorId\":\"[0-9a-f]{16}\"", "").replace('"', '\'');
    }
}
