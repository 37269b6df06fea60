/* A router's routes from what the frames showed, without a view of the whole network. */
#pragma once

#include "analyzer/stations/model.h"
#include "analyzer/view/routes.h"

/* Kept with the router until its database changes. */
const RouteTable *believed_routes(const Router *router);

Prediction rspf_predict(const Router *router, uint32_t destination);
