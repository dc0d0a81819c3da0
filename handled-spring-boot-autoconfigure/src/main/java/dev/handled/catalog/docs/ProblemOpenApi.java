package dev.handled.catalog.docs;

import dev.handled.Result;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.LinkedHashMap;
import java.util.function.Function;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.utils.SpringDocUtils;

/** Gives each operation in springdoc's document a default response for failures, unless it has one. */
final class ProblemOpenApi implements GlobalOpenApiCustomizer {

    private final DefaultProblemCatalog catalog;
    private final Function<Components, ErrorResponseFactory> responseFactories;

    ProblemOpenApi(DefaultProblemCatalog catalog, Function<Components, ErrorResponseFactory> responseFactories) {
        this.catalog = catalog;
        this.responseFactories = responseFactories;
        SpringDocUtils.getConfig().addResponseWrapperToIgnore(Result.class);
    }

    @Override
    public void customise(OpenAPI document) {
        if (document.getComponents() == null) {
            document.setComponents(new Components());
        }
        ApiResponse failed = responseFactories
                .apply(document.getComponents())
                .defaultResponse(BuiltInCodes.all().stream()
                        .<DefaultProblemType<?>>map(catalog::asSent)
                        .toList());
        if (document.getPaths() != null) {
            document.getPaths()
                    .values()
                    .forEach(path -> path.readOperations().forEach(operation -> addDefault(operation, failed)));
        }
    }

    /** Each operation gets a copy, which a later customizer may change. */
    private static void addDefault(Operation operation, ApiResponse failed) {
        if (operation.getResponses() == null) {
            operation.setResponses(new ApiResponses());
        }
        ApiResponse copy = new ApiResponse()
                .description(failed.getDescription())
                .headers(new LinkedHashMap<>(failed.getHeaders()));
        if (failed.getContent() != null) {
            copy.content(new Content());
            failed.getContent()
                    .forEach((type, body) -> copy.getContent().put(type, new MediaType().schema(body.getSchema())));
        }
        operation.getResponses().putIfAbsent(ApiResponses.DEFAULT, copy);
    }
}
