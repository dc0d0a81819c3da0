package dev.handled.catalog.docs;

import dev.handled.Result;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.math.BigDecimal;
import java.util.List;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.utils.SpringDocUtils;

/** Adds the problem schema to springdoc's document, and makes it the default response of each operation that has none. */
final class ProblemOpenApi implements GlobalOpenApiCustomizer {

    /** Not "Problem", which an application may well have as a type of its own. */
    static final String SCHEMA = "HandledProblem";

    private final boolean sendsProblems;

    /** The body is not described if the application has a {@code ProblemFormat}, because its shape is unknown. */
    public ProblemOpenApi(boolean sendsProblems) {
        this.sendsProblems = sendsProblems;
        SpringDocUtils.getConfig().addResponseWrapperToIgnore(Result.class);
    }

    @Override
    public void customise(OpenAPI document) {
        if (document.getComponents() == null) {
            document.setComponents(new Components());
        }
        if (sendsProblems) {
            addSchema(document.getComponents());
        }
        if (document.getPaths() != null) {
            document.getPaths().values().forEach(path -> path.readOperations().forEach(this::addDefault));
        }
    }

    private void addDefault(Operation operation) {
        if (operation.getResponses() == null) {
            operation.setResponses(new ApiResponses());
        }
        operation
                .getResponses()
                .putIfAbsent(
                        ApiResponses.DEFAULT,
                        new ApiResponse()
                                .description("The request failed.")
                                .addHeaderObject("Retry-After", retryAfter())
                                .content(
                                        !sendsProblems
                                                ? null
                                                : new Content()
                                                        .addMediaType(
                                                                "application/problem+json",
                                                                new MediaType().schema(new Schema<>().$ref(SCHEMA)))));
    }

    static void addSchema(Components components) {
        components.addSchemas(SCHEMA, problem());
    }

    static Header retryAfter() {
        return new Header()
                .description("Seconds to wait before trying again, where that is known.")
                .schema(count());
    }

    private static Schema<?> problem() {
        ObjectSchema problem = new ObjectSchema();
        problem.setDescription("An RFC 9457 problem. It may have further fields.");
        problem.addProperty("type", text("Identifies the kind of problem.").format("uri-reference"));
        problem.addProperty("title", text("Sums up the kind of problem."));
        problem.addProperty("status", new IntegerSchema().description("The HTTP status."));
        problem.addProperty("detail", text("Explains this occurrence."));
        problem.addProperty("instance", text("The path of the request.").format("uri-reference"));
        problem.addProperty("code", text("A stable error code that clients can match on."));
        problem.addProperty(
                "retryable", new BooleanSchema().description("Whether trying again can help. Absent means no."));
        problem.addProperty("retryAfter", count().description("Seconds to wait before trying again."));
        problem.addProperty(
                "errors",
                new ArraySchema().items(violation()).maxItems(100).description("The invalid values in the request."));
        problem.addProperty("errorsOmitted", count().description("The number of invalid values that are not listed."));
        problem.addProperty("traceId", text("The id of the request's trace."));
        problem.addProperty("errorId", text("Identifies a server error in the service's log."));
        problem.setRequired(List.of("title", "status", "instance", "code"));
        return problem;
    }

    private static Schema<?> violation() {
        ObjectSchema violation = new ObjectSchema();
        violation.addProperty("pointer", text("A JSON pointer into the body; empty for the whole body."));
        violation.addProperty("parameter", text("The name of a query, path, form or cookie parameter."));
        violation.addProperty("header", text("The name of a header."));
        violation.addProperty("code", text("A stable name for the rule that was broken."));
        violation.addProperty("detail", text("What is wrong."));
        violation.addProperty(
                "allowed",
                new ArraySchema().items(new Schema<>()).description("The first 20 values that an enum takes."));
        violation.addProperty("format", text("The pattern that a date or time must have."));
        violation.setRequired(List.of("code", "detail"));
        return violation;
    }

    private static Schema<?> text(String description) {
        return new StringSchema().description(description);
    }

    private static Schema<?> count() {
        return new IntegerSchema().minimum(BigDecimal.ZERO);
    }
}
