package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.codec.json.Jackson2JsonDecoder;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.MappingJackson2HttpMessageConverter;
import org.springframework.http.converter.xml.MappingJackson2XmlHttpMessageConverter;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.databind.JsonNode;

class UnreadableBodyErrorsTest {

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, OlderServlet.class, OlderReactive.class);

    private static final MediaType OLDER = MediaType.valueOf("application/older+json");

    enum Size {
        SMALL
    }

    record Item(Size size, @Min(1) Integer count) {}

    record Basket(List<@Valid Item> items) {}

    @RestController
    static class Api {

        @PostMapping("/basket")
        void basket(@RequestBody Basket basket) {}

        @PostMapping("/parts")
        void parts(@Valid @RequestPart("the-basket") Basket basket) {}
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @SuppressWarnings("removal")
    static class OlderServlet implements WebMvcConfigurer {
        @Override
        public void extendMessageConverters(List<HttpMessageConverter<?>> converters) {
            MappingJackson2HttpMessageConverter json = new MappingJackson2HttpMessageConverter();
            json.setSupportedMediaTypes(List.of(OLDER));
            converters.add(0, json);
            converters.add(0, new MappingJackson2XmlHttpMessageConverter());
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @SuppressWarnings("removal")
    static class OlderReactive implements WebFluxConfigurer {
        @Override
        public void configureHttpMessageCodecs(ServerCodecConfigurer codecs) {
            codecs.customCodecs()
                    .register(new Jackson2JsonDecoder(new com.fasterxml.jackson.databind.ObjectMapper(), OLDER));
        }
    }

    private static String errors(Answer answer) {
        assertThat(answer.isProblem(400, "invalid_input").body()).doesNotContain("secret");
        return answer.json()
                .path("errors")
                .valueStream()
                .flatMap(entry -> entry.valueStream().limit(3))
                .map(JsonNode::asString)
                .collect(Collectors.joining("|"));
    }

    static Stream<Arguments> bothJacksonsNameThePlace() {
        return Apps.onEachStack(
                Arguments.of(
                        "{'items':[{'size':'secret'}]}", "/items/0/size|type_mismatch|has the wrong type or format"),
                Arguments.of(
                        "{'items':[{'count':99999999999}]}",
                        "/items/0/count|type_mismatch|has the wrong type or format"),
                Arguments.of(
                        "{'items':[\n  {'count':1,}]}", "|malformed|is not well-formed JSON at line 2, column 14"));
    }

    @ParameterizedTest
    @MethodSource
    void bothJacksonsNameThePlace(Stack stack, String json, String expected) {
        for (MediaType type : List.of(MediaType.APPLICATION_JSON, OLDER)) {
            assertThat(errors(APPS.on(stack)
                            .send("POST", "/basket", json.replace('\'', '"'), "Content-Type", type.toString())))
                    .as("%s", type)
                    .isEqualTo(expected);
        }
    }

    @Test
    void brokenXmlIsCalledXml() {
        assertThat(errors(APPS.on(Stack.TOMCAT)
                        .send("POST", "/basket", "<a>\n<items></secret>", "Content-Type", "application/xml")))
                .startsWith("|malformed|is not well-formed XML at line 2, column");
    }

    static Stream<Arguments> aPartIsNamed() {
        return Apps.onEachStack(
                Arguments.of("{secret", "the-basket|malformed|is not well-formed JSON at line 1, column 2"),
                Arguments.of(
                        "{'items':[{'size':'secret'}]}",
                        "/the-basket/items/0/size|type_mismatch|has the wrong type or format"),
                Arguments.of(
                        "{'items':[{'count':0}]}", "/the-basket/items/0/count|min|must be greater than or equal to 1"));
    }

    @ParameterizedTest
    @MethodSource
    void aPartIsNamed(Stack stack, String json, String expected) {
        String body =
                "--b\r\nContent-Disposition: form-data; name=\"the-basket\"\r\nContent-Type: application/json\r\n\r\n"
                        + json.replace('\'', '"') + "\r\n--b--\r\n";

        assertThat(errors(
                        APPS.on(stack).send("POST", "/parts", body, "Content-Type", "multipart/form-data; boundary=b")))
                .isEqualTo(expected);
    }
}
