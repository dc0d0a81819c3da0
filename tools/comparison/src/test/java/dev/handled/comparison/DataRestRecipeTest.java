package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.data.rest.core.event.ValidatingRepositoryEventListener;
import org.springframework.data.rest.webmvc.config.RepositoryRestConfigurer;
import org.springframework.validation.ValidationUtils;
import org.springframework.validation.Validator;

/** Runs the manual's recipe for handing Data REST's endpoints to the starter. */
class DataRestRecipeTest {

    private static final String IMPORTS =
            "import dev.handled.webmvc.*; import jakarta.servlet.http.*; import org.springframework.http.*;"
                    + "import org.springframework.core.annotation.Order; import org.springframework.web.bind.annotation.*;"
                    + "import org.springframework.security.access.AccessDeniedException;";

    private static String block(String language) throws IOException {
        return Files.readString(Path.of("../../docs/reference/transports.md"))
                .split("## Spring Data REST", -1)[1]
                .split("```" + language, -1)[1]
                .split("```", -1)[0];
    }

    static class Rules implements RepositoryRestConfigurer {
        @Override
        public void configureValidatingRepositoryEventListener(ValidatingRepositoryEventListener listener) {
            listener.addValidator(
                    "beforeCreate",
                    Validator.forInstanceOf(
                            Beside.Shelf.class,
                            (shelf, errors) ->
                                    ValidationUtils.rejectIfEmpty(errors, "label", "missing", "needs a label")));
        }
    }

    @Test
    void itsEndpointsGiveProblems(@TempDir Path directory) throws Exception {
        Path source = Files.writeString(directory.resolve("DataRestProblems.java"), IMPORTS + block("java"));
        Recipes.compile(source);
        Path settings = Files.writeString(directory.resolve("recipe.properties"), block("properties"));
        ClassLoader outer = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {directory.toUri().toURL()}, outer)) {
            Thread.currentThread().setContextClassLoader(loader);
            try (App app = Beside.start(
                    Stack.TOMCAT,
                    true,
                    Beside.DATA_REST,
                    loader.loadClass("DataRestProblems"),
                    Rules.class,
                    "spring.config.location=" + settings.toUri())) {
                String shelf = "{\"label\":\"a\"}";
                assertThat(app.post("/shelves", shelf).status()).isEqualTo(201);
                app.post("/shelves", shelf).isProblem(409, "already_exists");
                assertThat(app.post("/shelves", "{}")
                                .isProblem(400, "invalid_input")
                                .stableBody())
                        .contains("[{'pointer':'/label','code':'missing','detail':'needs a label'}]");
                app.post("/shelves", "{").isProblem(400, "invalid_input");
                app.get("/shelves/9").isProblem(404, "not_found");
                app.send("PUT", "/shelves/1", shelf, "Content-Type", "application/json", "If-Match", "\"7\"")
                        .isProblem(412, "precondition_failed");
            }
        } finally {
            Thread.currentThread().setContextClassLoader(outer);
        }
    }
}
