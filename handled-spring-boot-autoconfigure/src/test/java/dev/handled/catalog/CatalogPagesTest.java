package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.catalog.codes.ShopError;
import dev.handled.catalog.shop.Errors;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.server.MissingRequestValueException;
import org.springframework.web.server.ServerWebInputException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.CorsRegistry;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class CatalogPagesTest {

    private static final String[] BROWSER = {"Accept", "text/html,application/xhtml+xml,*/*;q=0.8"};

    @AutoClose
    private static final Apps APPS = new Apps(Errors.with(
            Api.class,
            "handled.catalog.path=/docs/problems/",
            "server.servlet.context-path=/shop",
            "spring.webflux.base-path=/shop",
            "server.forward-headers-strategy=framework"));

    @RestController
    static class Api {

        @GetMapping("/missing")
        Result<String, Errors.OrderError> missing() {
            return Result.err(new Errors.OrderError.Missing(7));
        }

        @GetMapping("/docs/problems/mine")
        String mine() {
            return "mine";
        }

        @GetMapping("/slashed")
        Result<String, Object> slashed() {
            return Result.err(new Errors.Slashed());
        }

        @GetMapping("/unlisted")
        Result<String, Problem> unlisted() {
            return Result.err(Problem.of(ErrorKind.CONFLICT).code("unlisted"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aListedProblemsTypeLeadsToItsPageWhateverTheRequestsHeadersSay(Stack stack) {
        App app = APPS.on(stack);
        String type = app.get("/shop/missing", "X-Forwarded-Host", "evil.example", "Forwarded", "host=evil.example")
                .json()
                .path("type")
                .asString();

        assertThat(type).isEqualTo("/shop/docs/problems/order_missing");
        assertThat(app.get(type).stableBody())
                .isEqualTo(
                        "{'code':'order_missing','status':404,'title':'Not Found','page':'" + type
                                + "','retryable':false," + "'members':{'id':'integer'},'example':{'type':'" + type
                                + "','title':'Not Found','status':404,'detail':'No order 7','instance':'/shop/example','code':'order_missing','id':7}}");
        assertThat(app.get("/shop/nowhere").json().path("type").asString()).isEqualTo("/shop/docs/problems/not_found");
        assertThat(app.get("/shop/unlisted").json().has("type")).isFalse();
        app.get("/shop/docs/problems/unlisted").isProblem(404, "not_found");
    }

    @ParameterizedTest
    @EnumSource
    void everyLinkOfTheIndexLeadsToAPageWithNoMarkupOrClassNameOfTheApplications(Stack stack) {
        App app = APPS.on(stack);
        URI index = app.uri("/shop/docs/problems");
        List<String> links = Pattern.compile("href=\"([^\"]+)\"")
                .matcher(app.get(index.getPath(), BROWSER).body())
                .results()
                .map(link -> index.resolve(link.group(1)).getRawPath())
                .toList();

        assertThat(links)
                .isEqualTo(app.get(index.getPath()).json().findValuesAsString("page"))
                .contains(
                        "/shop/docs/problems/on%20hold",
                        "/shop/docs/problems/invalid_input", "/shop/docs/problems/method_not_allowed")
                .allSatisfy(link -> {
                    Answer page = app.get(link, BROWSER);

                    assertThat(page.status()).isEqualTo(200);
                    assertThat(page.header("Content-Type"))
                            .singleElement()
                            .asString()
                            .isEqualToIgnoringCase("text/html;charset=UTF-8");
                    assertThat(page.body() + app.get(link).body())
                            .doesNotContain("dev.handled", "java.", "Errors", "Parcel", "<script", "src=");
                });
        assertThat(app.get("/shop/docs/problems/shipped", BROWSER).body())
                .contains(
                        "<h1>Shipped &lt;already&gt;</h1>",
                        "It is &lt;b&gt;gone&lt;/b&gt; &amp; away.",
                        "one of POST, COURIER",
                        "No, unless you change the request")
                .doesNotContain("<already>", "<b>gone");
        assertThat(app.get("/shop/docs/problems/slow_down", BROWSER).body()).contains("Yes. Wait");
    }

    @ParameterizedTest
    @EnumSource
    void theApplicationsSecurityRulesApply(Stack stack) {
        try (App app = App.start(
                stack,
                App.With.SECURITY,
                "handled.catalog.path=/problems",
                "spring.security.user.password=pw",
                "handled.type-base-uri=urn:shop")) {
            assertThat(app.get("/problems")
                            .isProblem(401, "unauthorized")
                            .json()
                            .path("type")
                            .asString())
                    .isEqualTo("urn:shop:unauthorized");
            assertThat(app.get("/problems", "Authorization", "Basic " + HttpHeaders.encodeBasicAuth("user", "pw", null))
                            .status())
                    .isEqualTo(200);
        }
    }

    @Test
    void anEmptyPathServesNothingAndANonsensicalOneStopsStartUp() {
        try (App app = App.start(Stack.TOMCAT, "handled.catalog.path=")) {
            assertThat(app.get("/problems").isProblem(404, "not_found").json().has("type"))
                    .isFalse();
        }
        for (String path : List.of("problems", "/", "/{code}", "https://example.com/problems")) {
            assertThatThrownBy(() -> App.start(Stack.NETTY, "handled.catalog.path=" + path))
                    .hasStackTraceContaining("such as /problems");
        }
    }

    @ParameterizedTest
    @EnumSource
    void itTakesNeitherABuiltInPageNorARouteOfTheApplicationsAndLinksNoCodeThatAServerWouldRefuse(Stack stack) {
        App app = APPS.on(stack);

        assertThat(app.get("/shop/docs/problems/not_found").body())
                .contains("The requested resource does not exist")
                .doesNotContain("coupon");
        assertThat(app.get("/shop/docs/problems/mine").body()).isEqualTo("mine");
        assertThat(app.get("/shop/slashed").isProblem(409, "a/b").json().has("type"))
                .isFalse();
        app.send("DELETE", "/shop/docs/problems", null).isProblem(405, "method_not_allowed");
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, mvc", "NETTY, webflux"})
    void aBrowserNeedsNoApiVersion(Stack stack, String prefix) {
        try (App app = App.start(
                stack,
                "handled.catalog.path=/problems",
                "spring." + prefix + ".apiversion.use.header=X-Version",
                "spring." + prefix + ".apiversion.supported=1")) {
            assertThat(app.get("/problems/bad_request", BROWSER).status()).isEqualTo(200);
        }
    }

    static class ServletRules implements WebMvcConfigurer {

        @Override
        public void addCorsMappings(CorsRegistry registry) {
            registry.addMapping("/**").allowedOrigins("https://shop.example");
        }

        @Override
        public void addInterceptors(InterceptorRegistry registry) {
            registry.addInterceptor(new HandlerInterceptor() {
                        @Override
                        public boolean preHandle(
                                HttpServletRequest request, HttpServletResponse response, Object handler) {
                            response.setStatus(401);
                            return false;
                        }
                    })
                    .addPathPatterns("/problems/*");
        }
    }

    static class ReactiveRules implements WebFluxConfigurer {

        @Override
        public void addCorsMappings(org.springframework.web.reactive.config.CorsRegistry registry) {
            registry.addMapping("/**").allowedOrigins("https://shop.example");
        }
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, 401", "NETTY, 200"})
    void theApplicationsInterceptorsAndCorsRulesApply(Stack stack, int status) {
        try (App app = App.start(
                stack,
                stack == Stack.NETTY ? ReactiveRules.class : ServletRules.class,
                "handled.catalog.path=/problems")) {
            assertThat(app.get("/problems/not_found").status()).isEqualTo(status);
            assertThat(app.get("/problems", "Origin", "https://shop.example").header("Access-Control-Allow-Origin"))
                    .containsExactly("https://shop.example");
        }
    }

    static class Described {
        @Bean
        Handle<Problem> errors() {
            return ProblemEnum.of(ShopError.class, ShopError::getStatus)
                    .messageKey(error -> "error." + error)
                    .description(
                            error -> "See https://example.com/a?b=1&c=2. Not javascript:alert(1) or https://\"><b>");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aPageIsHeadedByItsTitleOrCodeInTheReadersLanguage(Stack stack) {
        try (App app = App.start(
                stack,
                Described.class,
                "handled.catalog.path=/problems",
                "spring.application.name=Tea & Co",
                "spring.messages.basename=i18n/codes")) {
            Answer english = app.get("/problems/ORDER_MISSING", "Accept", "text/html", "Accept-Language", "en");

            assertThat(english.body())
                    .contains(
                            "<h1>ORDER_MISSING</h1>",
                            "Tea &amp; Co",
                            "<a href=\"https://example.com/a?b=1&amp;c=2\">https://example.com/a?b=1&amp;c=2</a>. Not",
                            "Order … isn&#39;t here")
                    .doesNotContain("href=\"javascript", "\"><b>");
            assertThat(english.header("Vary")).anyMatch(names -> names.contains("Accept-Language"));
            assertThat(app.get("/problems/ORDER_MISSING", "Accept", "text/html", "Accept-Language", "de")
                            .body())
                    .contains("<h1>Bestellung fehlt</h1>", "Keine Bestellung hat diese Nummer.", "Bestellung … fehlt");
            assertThat(app.get("/problems/invalid_input", BROWSER).body())
                    .contains("<code>pointer</code>", "<code>type_mismatch</code>");
        }
    }

    @RestController
    static class AdminApi {
        @GetMapping("/admin/parcels/{id}")
        @ApiProblems("shipped")
        void parcel(@PathVariable long id) {}

        @Hidden
        @GetMapping("/admin/parcels/hidden")
        @ApiProblems("slow_down")
        void hidden() {}

        @Operation(hidden = true)
        @GetMapping("/admin/parcels/hidden-operation")
        @ApiProblems("slow_down")
        void hiddenOperation() {}

        @GetMapping("/admin/parcels/excluded")
        @ApiProblems("slow_down")
        void excluded() {}

        enum Upload {
            NO_FILE,
            BAD_ID
        }

        @Bean
        Handle<Problem> uploads() {
            return ProblemEnum.ofStatusCode(Upload.class, constant -> 400)
                    .sentFor(MissingServletRequestPartException.class, Upload.NO_FILE)
                    .sentFor(MethodArgumentTypeMismatchException.class, Upload.BAD_ID)
                    .sentFor(ServerWebInputException.class, Upload.BAD_ID)
                    .sentFor(MissingRequestValueException.class, Upload.NO_FILE);
        }

        @GetMapping("/admin/slow")
        @ApiProblems("slow_down")
        void slow() {
            throw Problem.of(429).code("slow_down").toException();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theChosenPathsKeepTheCodesOfOtherRoutesOut(Stack stack) {
        try (Logs logs = new Logs();
                App app = App.start(
                        stack,
                        Errors.with(
                                Api.class,
                                AdminApi.class,
                                "handled.catalog.path=/problems",
                                "handled.catalog.paths-to-match=/miss*, /admin/parcels/**, /typo/**",
                                "handled.catalog.paths-to-exclude=/**/excluded"))) {
            assertThat(app.get("/problems").json().findValuesAsString("page"))
                    .contains(
                            "/problems/order_missing",
                            "/problems/shipped",
                            "/problems/invalid_input",
                            "/problems/BAD_ID")
                    .doesNotContain("/problems/slow_down", "/problems/NO_FILE");
            assertThat(app.get("/problems", BROWSER).body())
                    .contains("order_missing")
                    .doesNotContain("slow_down");
            app.get("/problems/slow_down").isProblem(404, "not_found");
            assertThat(app.get("/admin/slow").isProblem(429, "slow_down").json().has("type"))
                    .isFalse();
            assertThat(app.get("/missing").json().path("type").asString()).isEqualTo("/problems/order_missing");
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("paths-to-match"))
                    .singleElement()
                    .asString()
                    .startsWith("WARN")
                    .contains("'/typo/**'");
        }
    }
}
