import java.net.InetSocketAddress;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.iceberg.CatalogUtil;
import org.apache.iceberg.rest.RESTCatalogAdapter;
import org.apache.iceberg.rest.RESTCatalogServlet;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.servlet.ServletContextHandler;
import org.eclipse.jetty.servlet.ServletHolder;

/** Serves Iceberg's own REST catalog from the given folder. Prints its address, and ends with standard input. */
public class RestServer {
  public static void main(String[] args) throws Exception {
    var settings = Map.of(
        "uri", "jdbc:sqlite:" + args[0] + "/catalog.db",
        "warehouse", "file://" + args[0],
        "jdbc.schema-version", "V1",
        "clients", "1");
    var catalog = CatalogUtil.loadCatalog("org.apache.iceberg.jdbc.JdbcCatalog", "test", settings, new Configuration());
    var handler = new ServletContextHandler();
    handler.addServlet(new ServletHolder(new RESTCatalogServlet(new RESTCatalogAdapter(catalog))), "/*");
    var server = new Server(new InetSocketAddress("127.0.0.1", 0));
    server.setHandler(handler);
    server.start();
    System.out.println(server.getURI());
    System.in.readAllBytes();
    System.exit(0);
  }
}
