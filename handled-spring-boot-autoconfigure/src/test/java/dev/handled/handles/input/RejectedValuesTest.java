package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openapitools.jackson.nullable.JsonNullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.i18n.CookieLocaleResolver;
import org.springframework.web.servlet.i18n.LocaleChangeInterceptor;

/** Values of the client's that Spring rejects with an assertion, and pointers through containers. */
class RejectedValuesTest {

    record Place(@JsonProperty("post_code") @NotBlank String postCode) {}

    static class Person {
        @Valid
        @JsonProperty("home_place")
        public JsonNullable<Place> homePlace = JsonNullable.undefined();

        @JsonProperty("other_places")
        public JsonNullable<List<@Valid Place>> otherPlaces = JsonNullable.undefined();
    }

    @RestController
    static class Api {
        @PostMapping("/people")
        void add(@Valid @RequestBody Person person) {}

        @GetMapping("/locale")
        String locale(Locale locale) {
            return locale.toString();
        }

        @GetMapping("/own")
        String own() {
            return StringUtils.parseLocale("a$b") + " " + MediaType.parseMediaType("json");
        }

        @RequestMapping("/headers")
        String headers(@RequestHeader HttpHeaders headers) {
            return headers.getContentType() + " " + headers.getAccept();
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Locales implements WebMvcConfigurer {
        @Bean
        LocaleResolver localeResolver() {
            return new CookieLocaleResolver("lang");
        }

        @Override
        public void addInterceptors(InterceptorRegistry registry) {
            registry.addInterceptor(new LocaleChangeInterceptor());
        }
    }

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, Locales.class, "spring.messages.basename=i18n/messages");

    private static List<String> places(Answer answer) {
        return answer.isProblem(400, "invalid_input")
                .json()
                .path("errors")
                .valueStream()
                .map(error -> error.valueStream().findFirst().orElseThrow().asString())
                .toList();
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aPointerKeepsItsJsonNamesInsideAJsonNullable(Stack stack) {
        assertThat(places(APPS.on(stack)
                        .post(
                                "/people",
                                "{\"home_place\":{\"post_code\":\"\"},\"other_places\":[{\"post_code\":\"a\"},{}]}")))
                .containsExactly("/home_place/post_code", "/other_places/1/post_code");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void anInvalidLocaleIsTheClientsMistake(Stack stack) {
        App app = APPS.on(stack);

        assertThat(places(app.get("/locale?locale=a$b&q=1"))).containsExactly("locale");
        assertThat(places(app.get("/locale", "Cookie", "lang=a$b"))).containsExactly("Cookie");
        assertThat(places(app.get("/locale", "Cookie", "lang=de/Nowhere"))).containsExactly("Cookie");
        app.get("/own?q=a$b").isProblem(500, "internal");
    }

    @ParameterizedTest
    @EnumSource
    void soIsAMediaTypeThatCannotBeParsed(Stack stack) {
        App app = APPS.on(stack);

        assertThat(app.send("POST", "/headers", "", "Content-Type", "json").status())
                .isIn(400, 415);
        assertThat(app.get("/headers", "Accept", "text/plain, json").status()).isIn(400, 406);
    }
}
