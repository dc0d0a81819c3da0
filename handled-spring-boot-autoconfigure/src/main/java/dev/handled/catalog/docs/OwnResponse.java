package dev.handled.catalog.docs;

import io.swagger.v3.core.util.AnnotationsUtils;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.method.HandlerMethod;

/** How much of an error response the application's own {@code @ApiResponse} describes. */
enum OwnResponse {
    /** Only a description, so the starter adds the content. */
    DESCRIPTION,
    /** Content with no schema, such as examples, so the starter adds the schema. */
    CONTENT,
    /** All of it, or it hides the body. The starter adds only the list of codes. */
    COMPLETE;

    /** Reads the annotations for error statuses. That of the method beats that of its class. */
    static Map<Integer, OwnResponse> of(HandlerMethod handler, IntPredicate sentByTheStarter) {
        Stream<ApiResponse> nested = Stream.ofNullable(handler.getMethodAnnotation(Operation.class))
                .flatMap(operation -> Arrays.stream(operation.responses()));
        Stream<ApiResponse> standalone = Stream.<AnnotatedElement>of(handler.getMethod(), handler.getBeanType())
                .flatMap(element ->
                        AnnotatedElementUtils.findMergedRepeatableAnnotations(element, ApiResponse.class).stream());
        Map<Integer, OwnResponse> own = new TreeMap<>();
        Stream.concat(nested, standalone)
                .filter(response -> response.responseCode().matches("[45]\\d\\d"))
                .forEach(response -> own.computeIfAbsent(
                        Integer.valueOf(response.responseCode()),
                        status -> sentByTheStarter.test(status) ? of(response) : COMPLETE));
        return own;
    }

    private static OwnResponse of(ApiResponse response) {
        if (!response.ref().isEmpty() || response.useReturnTypeSchema()) {
            return COMPLETE;
        }
        return response.content().length == 0
                ? DESCRIPTION
                : Arrays.stream(response.content()).allMatch(OwnResponse::lacksItsSchema) ? CONTENT : COMPLETE;
    }

    /** A bare {@code @Content} is how an application says that there is no body. */
    private static boolean lacksItsSchema(Content content) {
        return (content.examples().length > 0 || !content.mediaType().isEmpty())
                && !content.schema().hidden()
                && !AnnotationsUtils.hasSchemaAnnotation(content.schema())
                && !AnnotationsUtils.hasArrayAnnotation(content.array())
                && !AnnotationsUtils.hasSchemaAnnotation(content.additionalPropertiesSchema())
                && content.schemaProperties().length
                                + content.oneOf().length
                                + content.anyOf().length
                                + content.allOf().length
                        == 0;
    }
}
