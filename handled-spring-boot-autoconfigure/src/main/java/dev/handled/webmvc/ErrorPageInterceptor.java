package dev.handled.webmvc;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.SmartView;
import org.springframework.web.servlet.view.UrlBasedViewResolver;

/** Adds the problem to the model of the application's error page. */
final class ErrorPageInterceptor implements HandlerInterceptor {

    private final Supplier<ProblemWriter> writer;
    private final boolean ownResolver;

    /** Where the application's own view resolver turns out to have no page, the problem replaces the whitelabel page. */
    ErrorPageInterceptor(Supplier<ProblemWriter> writer, boolean ownResolver) {
        this.writer = writer;
        this.ownResolver = ownResolver;
    }

    @Override
    public void postHandle(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable ModelAndView view)
            throws IOException {
        if (view == null || request.getDispatcherType() != DispatcherType.ERROR) {
            return;
        }
        ErrorPageDispatch page = RequestFailureState.of(request).errorPage;
        if (ownResolver
                && writer.get().pages().isWhitelabel(handler, view)
                && ErrorDispatchFilter.sendInstead(request, response)) {
            view.clear();
        } else if (page != null && !isRedirect(view)) {
            page.model().forEach(view.getModel()::putIfAbsent);
        }
    }

    /** A redirect may put its model in the URL. */
    private static boolean isRedirect(ModelAndView view) {
        return view.getView() instanceof SmartView smart
                ? smart.isRedirectView()
                : String.valueOf(view.getViewName()).startsWith(UrlBasedViewResolver.REDIRECT_URL_PREFIX);
    }
}
