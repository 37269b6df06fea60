/* Bulletins as the view takes them. See ProtocolView. */
#pragma once

#include "analyzer/view/graph.h"

Advertisement rspf_advertisement(const Router *router);
GArray *rspf_advertisements(const ViewRouter *router);
bool rspf_has_received(const Router *router, const Advertisement *advertisement);
