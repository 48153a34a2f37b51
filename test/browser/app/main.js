// All of the package, handed to the tests, so that none of it is shaken out of the bundle.
import * as localMip from "local-mip";

window.localMip = localMip;
